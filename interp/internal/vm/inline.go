package vm

// The inner loop's helpers. Each must stay small enough for Go to inline.

// truth gives 1 for true and 0 for false.
func truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// fewBytes is as many as are worth comparing one at a time.
const fewBytes = 12

// compareStarts orders two strings, if their first few bytes settle it.
func compareStarts(a, b string) (sign int, ok bool) {
	n := min(len(a), len(b), fewBytes)
	for i := range n {
		if a[i] != b[i] {
			return int(a[i]) - int(b[i]), true
		}
	}
	return len(a) - len(b), n < fewBytes
}

// sameEnds says whether two strings are equal, if their last few bytes settle it.
// Names that are alike mostly differ there.
func sameEnds(a, b string) (same, ok bool) {
	if len(a) != len(b) {
		return false, true
	}
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] {
			return false, true
		} else if i == len(a)-fewBytes {
			return false, false
		}
	}
	return true, true
}

// among gives 1 if the order that a sign stands for is one of some, else 0.
func among(sign int, some Order) int32 {
	return int32(some) >> uint8(truth(sign >= 0)+truth(sign > 0)) & 1
}

func mayHaveFraction(x float32) bool { return x > -1<<23 && x < 1<<23 }

func truncate(x float32) float32 {
	if mayHaveFraction(x) {
		return float32(int32(x))
	}
	return x
}

func isSmallPower(exponent float32) bool {
	const most = 64
	return exponent <= most && float32(uint8(int32(exponent))) == exponent
}

// smallPower multiplies, which is far quicker than Pow, and as exact as 64 bits.
func smallPower(base, exponent float32) float64 {
	result, square := 1.0, float64(base)
	for n := int32(exponent); n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= square
		}
		square *= square
	}
	return result
}

// index counts a subscript from the base, and passes on whether it is whole. One
// that is below the base becomes huge.
func (a *array) index(subscript int32, whole bool) (i uint, ok bool) {
	return uint(int(subscript) - a.base), whole
}

func (a *array) inVector(subscript int32) bool {
	return int(subscript) >= a.base && uint(subscript) < uint(len(a.vector))
}

func (m *Machine) random() float32 {
	m.seed = m.seed*1103515245 + 12345
	// The board's RND could be exactly 1, which put INT(RND*n) out of range.
	return min(float32(int32(m.seed>>16&0x7FFF))/32767, 0.99999)
}
