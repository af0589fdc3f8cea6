package vm

import (
	"errors"
	"fmt"
	"math"

	"github.com/hostmite/hostmite/interp/internal/number"
)

// ErrStringTooLong is for a result of more than MaxString bytes.
var ErrStringTooLong = fmt.Errorf("string too long: the most is %d characters", MaxString)

var errDivideByZero = errors.New("divide by zero")

// Bounded rounds x, and checks its range.
func Bounded(what string, x float32, least, most int) (int, error) {
	n, err := number.Round(x)
	if err == nil && (n < least || n > most) {
		err = OutOfBounds(what, n, least, most)
	}
	return n, err
}

// OutOfBounds is the error for an argument that is not within its range.
func OutOfBounds(what string, n, least, most int) error {
	return fmt.Errorf("number out of bounds: %s must be from %d to %d, not %d", what, least, most, n)
}

func integerOperation(op Op, result *float32, a, b float32) error {
	x, err := number.Round(a)
	if err != nil {
		return err
	}
	y, err := number.Round(b)
	switch {
	case err != nil:
		return err
	case op == OpAnd || op == OpAndConstant:
		*result = float32(x & y)
	case op == OpOr:
		*result = float32(x | y)
	case op == OpXor || op == OpXorConstant:
		*result = float32(x ^ y)
	case y == 0:
		return errDivideByZero
	case op == OpQuotient || op == OpShift:
		*result = float32(int64(x) / int64(y))
	default:
		*result = float32(x % y)
	}
	return nil
}

func power(base, exponent float32) float32 {
	switch {
	case isSmallPower(exponent):
		return number.Narrow(smallPower(base, exponent))
	case base > 0 && base != 1 && base <= math.MaxFloat32:
		// This is twice as quick as Pow, and has bits to spare.
		return number.Narrow(math.Exp(float64(exponent) * math.Log(float64(base))))
	}
	return number.Narrow(math.Pow(float64(base), float64(exponent)))
}

// characters has each byte at its own index.
var characters = func() string {
	var all [256]byte
	for i := range all {
		all[i] = byte(i)
	}
	return string(all[:])
}()

// join shares one allocation among several results. A block is small, because
// any one of its strings keeps all of it.
func (m *Machine) join(a, b string) string {
	const block = 512
	start := m.joined.Len()
	if start+len(a)+len(b) > m.joined.Cap() {
		m.joined.Reset()
		m.joined.Grow(block)
		start = 0
	}
	m.joined.WriteString(a)
	m.joined.WriteString(b)
	return m.joined.String()[start:]
}

func character(result *string, code float32) error {
	n, err := Bounded("the character code", code, 0, 255)
	if err == nil {
		*result = characters[n : n+1]
	}
	return err
}

func middle(result *string, s string, start, count float32) error {
	from, err := Bounded("the position", start, 1, MaxString+1)
	if err != nil {
		return err
	}
	n, err := Bounded("the number of characters", count, 0, MaxString)
	if err == nil {
		s = s[min(from-1, len(s)):]
		*result = s[:min(n, len(s))]
	}
	return err
}

func right(result *string, s string, count float32) error {
	n, err := Bounded("the number of characters", count, 0, MaxString)
	if err == nil {
		*result = s[max(0, len(s)-n):]
	}
	return err
}
