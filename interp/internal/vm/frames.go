package vm

import (
	"fmt"
	"slices"
)

// frame is what a call has set aside of its caller's.
type frame struct {
	site   *CallSite
	result Reg
	// The inner loop uses plain for its calls, and step uses the slices.
	plain   plainFrame
	numbers saved[float32]
	strings saved[string]
}

// saved has its pointers in the order of the call's loans.
type saved[T element] struct {
	locals, live []T
	pointers     []*T
}

func (p *CallPlan) isEmpty() bool { return len(p.Sources)|p.Live|len(p.Loans) == 0 }

// callRoutine carries out an OpCall. If it is plain, the inner loop can make it next time.
func (m *Machine) callRoutine(in *Instr) error {
	site := m.program.Calls[in.bc()]
	r := site.Routine
	if r.unloaded {
		return fmt.Errorf("%s is in a library that has been unloaded", r.Name)
	}
	if in.K == 0 && site.isPlain() {
		in.K, r.plainCalls = r.Entry, append(r.plainCalls, m.pc-1)
		site.more = len(site.Banks[Number].Loans) > 0 || !site.Banks[String].isEmpty()
	}
	return m.beginCall(site, r.Entry, in.A)
}

func (m *Machine) beginCall(site *CallSite, entry int32, result Reg) error {
	numbers, strings := &site.Banks[Number], &site.Banks[String]
	if m.stringLocals+len(strings.Sources) > maxActiveLocals {
		return errTooManyLocals
	}
	if err := m.pushReturn(m.pc, fromCall); err != nil {
		return err
	}
	point := m.newestReturn()
	point.site, point.result = site, result
	m.depth++
	if !numbers.isEmpty() {
		m.Numbers.enter(numbers, &point.numbers)
		m.registers.guessAll(FirstLocal, len(numbers.Sources))
	}
	if !strings.isEmpty() {
		m.stringLocals += len(strings.Sources)
		m.Strings.enter(strings, &point.strings)
	}
	m.pc = entry
	return m.endStatement(nil)
}

func (m *Machine) endCall(point *returnPoint, finished bool) {
	if m.depth--; m.depth < m.loopDepth {
		m.abandonLoops()
	}
	site := point.site
	if plan := &site.Banks[Number]; !plan.isEmpty() {
		from := &point.numbers
		if point.kind == fromPlainCall {
			from = &saved[float32]{locals: point.plain.locals[:], live: point.plain.live[:], pointers: point.plain.pointers[:]}
		}
		value := m.Numbers.leave(plan, from)
		m.registers.guessAll(FirstLocal, len(plan.Sources))
		m.registers.guessAll(0, plan.Live)
		if finished && site.Result == Number {
			m.registers.set(point.result, value)
		}
	}
	if plan := &site.Banks[String]; !plan.isEmpty() {
		from := &point.strings
		if point.kind == fromPlainCall {
			from = &saved[string]{locals: point.plain.strings[:], live: point.plain.strings[len(plan.Sources):]}
		}
		m.stringLocals -= len(plan.Sources)
		if value := m.Strings.leave(plan, from); finished && site.Result == String {
			m.Strings.regs[point.result] = value
		}
	}
}

// reloadMirrors shows a routine that was stopped what the prompt has done to its arguments.
func (m *Machine) reloadMirrors() {
	for _, point := range slices.Backward(m.returns) {
		if point.kind != fromPlainCall && point.kind != fromCall {
			continue
		}
		for _, loan := range point.site.Banks[Number].Loans {
			if loan.Mirror != 0 {
				m.registers.set(loan.Mirror, *m.Numbers.pointers[loan.To])
			}
		}
		return
	}
}

// enter sets the caller's registers and pointers aside, and passes the arguments.
// The loops are quicker than copy for the few values that there usually are.
func (b *Bank[T]) enter(plan *CallPlan, to *saved[T]) {
	if len(to.locals) < len(plan.Sources) {
		to.locals = make([]T, len(plan.Sources))
	}
	if len(to.live) < plan.Live {
		to.live = make([]T, plan.Live)
	}
	if len(to.pointers) < len(plan.Loans) {
		to.pointers = make([]*T, len(plan.Loans))
	}
	for i, from := range plan.Sources {
		to.locals[i], b.regs[FirstLocal+i] = b.regs[FirstLocal+i], b.regs[from]
	}
	for i := range plan.Live {
		to.live[i] = b.regs[i]
	}
	for i, loan := range plan.Loans {
		variable := b.lent(loan.From, loan.Indirect)
		if local := placeAfter(&b.regs[FirstLocal], variable); loan.Moves && local < uint(len(plan.Sources)) {
			variable = &to.locals[local]
		}
		to.pointers[i], b.pointers[loan.To] = b.pointers[loan.To], variable
	}
}

func (b *Bank[T]) lent(from Reg, indirect bool) *T {
	if indirect {
		return b.pointers[from]
	}
	return &b.regs[from]
}

// leave undoes enter, and returns the callee's first local.
func (b *Bank[T]) leave(plan *CallPlan, from *saved[T]) T {
	result := b.regs[FirstLocal]
	for i := range plan.Sources {
		b.regs[FirstLocal+i] = from.locals[i]
	}
	for i := range plan.Live {
		b.regs[i] = from.live[i]
	}
	b.takeBack(plan, from.pointers)
	return result
}

func (b *Bank[T]) takeBack(plan *CallPlan, pointers []*T) {
	for i, loan := range plan.Loans {
		b.pointers[loan.To] = pointers[i]
	}
}
