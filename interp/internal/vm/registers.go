package vm

// registers are the numeric bank's.
//
// BASIC has only floats, but subscripts, MOD and AND need integers, and to
// convert takes several times as long as to operate. So beside each value is a
// guess at it as an integer: a sum of values has the sum of their guesses. An
// instruction that needs an integer checks the guess, and the processor runs
// ahead of the check. A wrong guess costs only time, so whatever writes a value
// is free to leave its guess as it was.
//
// The methods are for the inner loop, and must stay small enough to inline.
type registers struct {
	value [numberRegs]float32
	// A processor takes addresses that are a multiple of 4096 apart to be the same, at first.
	_     [2048 + 512]byte
	guess [numberRegs]int32
}

func (r *registers) set(n Reg, x float32) { r.value[n], r.guess[n] = x, int32(x) }

func (r *registers) setWhole(n Reg, x int32) { r.value[n], r.guess[n] = float32(x), x }

func (r *registers) copy(to, from Reg) { r.value[to], r.guess[to] = r.value[from], r.guess[from] }

// whole gives a register's guess, and says whether it is right.
func (r *registers) whole(n Reg) (x int32, ok bool) {
	x = r.guess[n]
	return x, float64(x) == float64(r.value[n])
}

// wholePair is whole for two registers.
func (r *registers) wholePair(a, b Reg) (x, y int32, ok bool) {
	x, y = r.guess[a], r.guess[b]
	return x, y, float64(x) == float64(r.value[a]) && float64(y) == float64(r.value[b])
}

// wholeSum is whole for the sum of two registers.
func (r *registers) wholeSum(a, b Reg) (x int32, ok bool) {
	x = r.guess[a] + r.guess[b]
	return x, float64(x) == float64(r.value[a]+r.value[b])
}

// count is whole for a number that is no more than a string's length.
func (r *registers) count(n Reg) (x int, ok bool) {
	x = int(uint8(r.guess[n]))
	return x, float32(x) == r.value[n]
}

// guessAgain takes a register's guess from its value, and gives 1 if that has put it right.
func (r *registers) guessAgain(n Reg) int32 {
	old, x := r.guess[n], int32(r.value[n])
	r.guess[n] = x
	return truth(x != old && float32(x) == r.value[n])
}

func (r *registers) guessAll(first, count int) {
	for n := first; n < first+count; n++ {
		r.guess[n] = int32(r.value[n])
	}
}
