package vm

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/hostmite/hostmite/interp/internal/number"
)

// step carries out an instruction that the inner loop passed over: one that
// calls out, or the unusual case of a common one.
func (m *Machine) step(in *Instr) (err error) {
	r, s := &m.registers.value, m.Strings.regs
	switch in.Op {
	case OpNumber:
		m.registers.set(in.A, math.Float32frombits(uint32(in.K)))
	case OpString:
		s[in.A] = m.program.Strings[in.K]
	case OpAddress:
		m.Strings.pointers[in.A] = &s[in.B]
	case OpAlias:
		m.Strings.pointers[in.A] = m.Strings.pointers[in.K]

	case OpDivide:
		return errDivideByZero
	case OpQuotient, OpModulo, OpAnd, OpOr, OpXor, OpAndConstant, OpXorConstant, OpShift:
		return integerOperation(in.Op, &r[in.A], r[in.B], r[in.C])
	case OpJumpAnd, OpJumpNotAnd, OpJumpNoBits:
		var common float32
		if err = integerOperation(OpAnd, &common, r[in.A], r[in.B]); err == nil && (common != 0) == (in.Op == OpJumpAnd) {
			return m.jump(in.K)
		}
		return err
	case OpPower:
		m.registers.set(in.A, power(r[in.B], r[in.C]))
	case OpSqrt:
		return errors.New("SQR needs a number that is not negative")
	case OpSin:
		r[in.A] = float32(math.Sin(float64(r[in.B])))
	case OpCos:
		r[in.A] = float32(math.Cos(float64(r[in.B])))
	case OpExp:
		r[in.A] = number.Narrow(math.Exp(float64(r[in.B])))
	case OpLog:
		if r[in.B] <= 0 {
			return errors.New("LOG needs a number above zero")
		}
		r[in.A] = float32(math.Log(float64(r[in.B])))

	case OpConcat:
		if len(s[in.B])+len(s[in.C]) > MaxString {
			return ErrStringTooLong
		}
		s[in.A] = m.join(s[in.B], s[in.C])
	case OpCompare:
		m.registers.setWhole(in.A, among(strings.Compare(s[in.B], s[in.C]), in.D))
	case OpChr:
		return character(&s[in.A], r[in.B])
	case OpLeft:
		return middle(&s[in.A], s[in.B], 1, r[in.C])
	case OpRight:
		return right(&s[in.A], s[in.B], r[in.C])
	case OpMid:
		return middle(&s[in.A], s[in.B], r[in.C], r[in.D])
	case OpJumpSame, OpJumpDifferent:
		if (s[in.A] == s[in.B]) == (in.Op == OpJumpSame) {
			return m.jump(in.K)
		}

	case OpGet, OpGetSum, OpGet2, OpGet3, OpGetString, OpGetString2,
		OpSet, OpSetSum, OpSet2, OpSet3, OpSetString, OpSetString2, OpElement:
		return m.access(in)
	case OpFit:
		return m.arrays[in.K].fit(s[in.A])
	case OpDim:
		return m.dimension(&m.arrays[in.K], r[in.B:in.B+in.C], r[in.D])
	case OpErase:
		a := &m.arrays[in.K]
		if a.sizes == nil {
			return fmt.Errorf("cannot find array %s to erase", a.name)
		}
		m.erase(a)

	case OpIdle:
		return m.idleAt(in.K)
	case OpGoto, OpGosubLine:
		return m.jumpToLine(in)
	case OpOn:
		selector, err := Bounded("the value after ON", r[in.A], 0, 255)
		if err != nil {
			return err
		}
		if selector == 0 || selector > int(in.B) {
			selector = int(in.B) + 1
		}
		m.pc += int32(selector - 1)
	case OpGosub:
		return m.gosub(in.K, in.B)
	case OpReturn:
		return m.leave()
	case OpInterruptReturn:
		return m.leaveInterrupt()
	case OpCall:
		return m.callRoutine(in)
	case OpDefine:
		m.program.setEntry(m.program.Routines[in.K], m.pc+1)
	case OpLocal, OpLocalAlias, OpLocalArray:
		return m.bind(in)

	case OpFor:
		return m.beginFor(&r[in.A], r[in.B], r[in.C], in.K)
	case OpForPointer:
		return m.beginFor(m.Numbers.pointers[in.A], r[in.B], r[in.C], in.K)
	case OpNext:
		return m.next(&r[in.A], in.B)
	case OpNextOther:
		if in.K == NoAddress {
			return m.next(nil, in.B)
		}
		return m.next(m.Numbers.pointers[in.K], in.B)
	case OpExitFor:
		if m.loop.depth == m.depth {
			return ErrForWithoutNext
		}
		return errors.New("no FOR loop is in effect")
	case OpDo:
		return m.beginDo(in)
	case OpInDo:
		if m.findDo(in) < 0 {
			return ErrLoopWithoutDo
		}
	case OpExitDo:
		return errors.New("no DO or WHILE loop is in effect (EXIT FOR leaves a FOR loop)")

	case OpRead, OpReadString:
		return m.read(in)
	case OpFunction:
		return m.callNative(in)
	case OpCommand:
		return m.endStatement(m.callNative(in))
	case OpWritePin:
		return m.endStatement(m.writePin(r[in.A], r[in.B] != 0))
	case OpPrintTo, OpPrintNumber, OpPrintString, OpPrintEnd:
		return m.print(in)
	case OpPrintAt:
		return m.printAt(r[in.A], r[in.B], r[in.C])
	case OpPauseFor:
		return m.beginPause(r[in.A])
	case OpPause:
		return m.pause()
	case OpStep:
		return m.pace(int(in.K))
	case OpTrace:
		m.host.Trace(int(in.K))
	case OpFail:
		fault := m.program.Faults[in.K]
		m.column = fault.Column
		return fault.Err
	case OpHalt:
		return Halt(in.K)
	default:
		panic(fmt.Sprintf("vm: no such instruction as %+v", *in))
	}
	return nil
}

func (m *Machine) jump(to int32) error {
	backward := to < m.pc
	m.pc = to
	if backward && m.events.Attention() {
		return m.attend()
	}
	return nil
}

func (m *Machine) endStatement(err error) error {
	if err == nil && m.events.Attention() {
		return m.attend()
	}
	return err
}

func (m *Machine) read(in *Instr) error {
	if m.datum >= len(m.program.Data) {
		return errors.New("no more DATA to read")
	}
	datum := &m.program.Data[m.datum]
	m.datum++
	m.idle.effects++
	switch {
	case in.Op == OpReadString:
		m.Strings.regs[in.A] = datum.Text
	case datum.Entry == NoAddress:
		m.Numbers.regs[in.A] = datum.Value
	default:
		return m.beginCall(m.program.Calls[in.K], datum.Entry, in.A)
	}
	return nil
}

func (m *Machine) writePin(pin float32, high bool) error {
	n, err := number.Round(pin)
	if err != nil {
		return err
	}
	if m.board.Pins == nil {
		return errors.New("this board has no pins")
	}
	m.idle.effects++
	return m.board.Pins.Write(n, high)
}

func (m *Machine) print(in *Instr) error {
	file, err := number.Round(m.Numbers.regs[in.B])
	if err != nil {
		return err
	}
	m.idle.effects++
	switch in.Op {
	case OpPrintTo:
		return m.host.PrintTo(file)
	case OpPrintNumber:
		return m.host.PrintNumber(file, m.Numbers.regs[in.A])
	case OpPrintString:
		return m.host.PrintString(file, m.Strings.regs[in.A])
	default:
		return m.endStatement(m.host.EndPrint(file, in.A == 1))
	}
}

func (m *Machine) printAt(x, y, mode float32) error {
	column, errX := number.Round(x)
	row, errY := number.Round(y)
	style, errMode := Bounded("the mode of @", mode, 0, 7)
	for _, err := range []error{errX, errY, errMode} {
		if err != nil {
			return err
		}
	}
	return m.host.PrintAt(column, row, style)
}
