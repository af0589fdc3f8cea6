package interp_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

// author writes a random program, as text and as closures for [plain].
type author struct {
	*rand.Rand
	// writable and readable are the numeric variables in scope. A loop's counter
	// is only readable, so that every loop ends.
	writable, readable []string
	functions, subs    []*routine
	// exits are the EXIT statements that can stand here.
	exits    []exit
	inside   *routine
	counters int
}

func pick[T any](a *author, choices ...T) T { return choices[a.IntN(len(choices))] }

type expression struct {
	text  string
	level int
	value func(*plain) value
	// place is set for a variable or an element.
	place func(*plain) reference
}

func numeric(text string, level int, number func(*plain) float32) expression {
	return expression{text: text, level: level, value: func(p *plain) value { return value{number: number(p)} }}
}

func textual(text string, level int, s func(*plain) string) expression {
	return expression{text: text, level: level, value: func(p *plain) value { return value{text: s(p)} }}
}

func located(text string, place func(*plain) reference) expression {
	return expression{text: text, level: primaryLevel, place: place, value: func(p *plain) value { return *p.find(place(p)) }}
}

func (e expression) number(p *plain) float32 { return e.value(p).number }

// at brackets the expression only if it must, which tests precedence too.
func (e expression) at(level int) string {
	if e.level < level {
		return "(" + e.text + ")"
	}
	return e.text
}

func literal(x float32) expression {
	return numeric(strconv.FormatFloat(float64(x), 'f', -1, 32), primaryLevel, func(*plain) float32 { return x })
}

func named(name string) expression {
	return located(name, func(*plain) reference { return reference{name: name} })
}

func (o binaryOperator) of(left, right expression) expression {
	return numeric(left.at(o.level)+" "+o.symbol+" "+right.at(o.level+1), o.level, func(p *plain) float32 {
		return o.apply(left.number(p), right.number(p))
	})
}

func applied(name string, apply func(float64) float64, e expression) expression {
	return numeric(name+"("+e.text+")", primaryLevel, func(p *plain) float32 { return float32(apply(float64(e.number(p)))) })
}

func (a *author) number(depth int) expression {
	if depth == 0 {
		if a.IntN(60) == 0 {
			// Sums of these are rounded, which integers would not be.
			return literal(pick[float32](a, 4097, 1<<24-1, 1<<24))
		}
		if a.IntN(3) == 0 {
			return literal(pick[float32](a, 0, 0, 1, 1, 2, 3, 7, 8, 255, -1, -4, 0.5, -2.5, 0.1, 1.75))
		}
		return named(pick(a, a.readable...))
	}
	operand := func() expression { return a.number(a.IntN(depth)) }
	switch a.IntN(14) {
	case 0, 1, 2, 3:
		return pick(a, plus, plus, minus, times).of(operand(), operand())
	case 4:
		divisor := literal(pick[float32](a, 1, 2, 3, 4, 16, -2, -7, 2.5))
		if a.IntN(12) == 0 {
			divisor = operand()
		}
		return pick(a, over, quotient, modulo).of(operand(), divisor)
	case 5:
		return toPower.of(operand(), literal(pick[float32](a, 0, 1, 2, 2)))
	case 6, 7:
		return a.condition(depth)
	case 8:
		e := operand()
		return numeric("-"+e.at(primaryLevel), primaryLevel, func(p *plain) float32 { return -e.number(p) })
	case 9:
		f := pick(a, mathsFunctions...)
		return applied(f.name, f.apply, operand())
	case 10:
		return a.measure(a.text(depth - 1))
	case 11:
		if len(a.functions) > 0 {
			return a.call(pick(a, a.functions...), depth-1)
		}
	}
	return a.element(depth - 1)
}

func (a *author) condition(depth int) expression {
	operand := func() expression { return a.number(a.IntN(depth)) }
	switch kind := a.IntN(8); {
	case kind == 0:
		return pick(a, logicalOnes...).of(operand(), operand())
	case kind == 1:
		o, left, right := pick(a, comparisons...), a.text(depth-1), a.text(depth-1)
		return numeric(left.text+" "+o.symbol+" "+right.text, o.level, func(p *plain) float32 {
			return o.apply(float32(strings.Compare(left.value(p).text, right.value(p).text)), 0)
		})
	case kind == 2 && depth > 1:
		e := a.condition(depth - 1)
		return numeric("(NOT "+e.at(primaryLevel)+")", primaryLevel, func(p *plain) float32 { return truth(e.number(p) == 0) })
	case kind <= 4 && depth > 1:
		return pick(a, logicalOnes...).of(a.condition(depth-1), a.condition(depth-1))
	}
	return pick(a, comparisons...).of(operand(), operand())
}

// small is from 0 to a little under arrayTop, but for a rare one that is wild.
func (a *author) small(depth int) expression {
	switch kind := a.IntN(100); {
	case kind == 0:
		return a.number(depth)
	case kind < 30:
		return literal(pick[float32](a, 0, 1, 2, 5, 1.5, 0.4))
	case kind < 50:
		return plus.of(a.small(0), literal(pick[float32](a, 1, 0.5)))
	}
	abs := mathsFunctions[0]
	return applied(abs.name, abs.apply, modulo.of(a.number(depth), literal(5)))
}

func (a *author) element(depth int) expression {
	row, column := a.small(depth), a.small(depth)
	switch a.IntN(6) {
	case 0:
		return located("Q("+row.text+", 2, "+column.text+")", func(p *plain) reference { return reference{"Q", []float32{row.number(p), 2, column.number(p)}} })
	case 1, 2:
		return located("M("+row.text+", "+column.text+")", func(p *plain) reference { return reference{"M", []float32{row.number(p), column.number(p)}} })
	}
	return located("V("+row.text+")", func(p *plain) reference { return reference{"V", []float32{row.number(p)}} })
}

func (a *author) measure(s expression) expression {
	if a.IntN(2) == 0 {
		return numeric("LEN("+s.text+")", primaryLevel, func(p *plain) float32 { return float32(len(s.value(p).text)) })
	}
	return numeric("ASC("+s.text+")", primaryLevel, func(p *plain) float32 { return float32((s.value(p).text + "\x00")[0]) })
}

func (a *author) textPlace(depth int) expression {
	if a.IntN(3) > 0 {
		return named(pick(a, "S$", "T$"))
	}
	i := a.small(depth)
	if a.IntN(3) == 0 {
		return located("G$("+i.text+", 1)", func(p *plain) reference { return reference{"G$", []float32{i.number(p), 1}} })
	}
	return located("W$("+i.text+")", func(p *plain) reference { return reference{"W$", []float32{i.number(p)}} })
}

func (a *author) text(depth int) expression {
	if depth == 0 {
		if s := pick(a, "", "a", "ab", "abcdefghijklmn", "abcdefghijklmo", "Abcdefghijklmn"); a.IntN(2) == 0 {
			return textual(strconv.Quote(s), primaryLevel, func(*plain) string { return s })
		}
		return a.textPlace(0)
	}
	s, other, n := a.text(depth-1), a.text(depth-1), a.small(depth-1)
	cut := func(name string, part func(s string, n int) string) expression {
		return textual(fmt.Sprintf("%s(%s, %s)", name, s.text, n.text), primaryLevel, func(p *plain) string {
			whole := s.value(p).text
			return part(whole, min(roundedWithin(n.number(p), 0, 255), len(whole)))
		})
	}
	switch a.IntN(6) {
	case 0:
		return cut("LEFT$", func(s string, n int) string { return s[:n] })
	case 1:
		return cut("RIGHT$", func(s string, n int) string { return s[len(s)-n:] })
	case 2:
		return textual(fmt.Sprintf("MID$(%s, 2, %s)", s.text, n.text), primaryLevel, func(p *plain) string {
			rest := s.value(p).text
			rest = rest[min(1, len(rest)):]
			return rest[:min(roundedWithin(n.number(p), 0, 255), len(rest))]
		})
	case 3:
		code := plus.of(literal(97), modulo.of(n, literal(26)))
		return textual("CHR$("+code.text+")", primaryLevel, func(p *plain) string { return string(rune(roundedWithin(code.number(p), 0, 255))) })
	}
	return textual(s.text+" + "+other.at(primaryLevel), sumLevel, func(p *plain) string {
		joined := s.value(p).text + other.value(p).text
		if len(joined) > 255 {
			panic(plainError("too long"))
		}
		return joined
	})
}

// call passes a variable or an element by reference, and all else by value.
func (a *author) call(r *routine, depth int) expression {
	argument := func() expression {
		if a.IntN(3) == 0 {
			return a.target(depth)
		}
		return plus.of(a.number(depth), literal(1))
	}
	return r.call(literal(pick[float32](a, 0, 1, 2)), argument(), argument())
}

func (a *author) target(depth int) expression {
	if a.IntN(4) == 0 {
		return a.element(depth)
	}
	return named(pick(a, a.writable...))
}
