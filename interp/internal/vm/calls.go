package vm

import (
	"errors"
	"fmt"
)

type returnKind uint8

const (
	fromGosub returnKind = iota
	// fromPlainCall is a call that the inner loop made.
	fromPlainCall
	fromCall
	fromInterrupt
)

// returnPoint is an active GOSUB, call or interrupt. Each opens a scope. They
// never move, and are reused, so that a call allocates nothing.
type returnPoint struct {
	address int32
	// bindings counts the scope's own.
	bindings int32
	kind     returnKind
	frame
}

// growWithin makes room for one more on a stack. The capacity never passes the
// limit, so the inner loop need not know it.
func growWithin[T forLoop | doLoop | *returnPoint](stack []T, limit int) []T {
	if n := len(stack); n == cap(stack) {
		return append(make([]T, 0, min(2*n+16, limit)), stack...)
	}
	return stack
}

func (m *Machine) pushReturn(address int32, kind returnKind) error {
	n := len(m.returns)
	if n >= m.rules.Calls {
		return fmt.Errorf("too many nested GOSUBs and calls: the most is %d (does a subroutine leave without RETURN?)", m.rules.Calls)
	}
	if n == cap(m.returns) {
		m.returns = growWithin(m.returns, m.rules.Calls)
		spare := m.returns[n:cap(m.returns)]
		points := make([]returnPoint, len(spare))
		for i := range spare {
			spare[i] = &points[i]
		}
	}
	if m.hiding > 0 {
		m.swapScope()
	}
	m.returns = m.returns[:n+1]
	point := m.returns[n]
	point.address, point.bindings, point.kind = address, 0, kind
	return nil
}

// popReturn closes the newest scope, and gives the address to go back to. A
// function that has not finished has no result.
func (m *Machine) popReturn(finished bool) int32 {
	point := m.newestReturn()
	m.closeScope()
	switch point.kind {
	case fromPlainCall, fromCall:
		m.endCall(point, finished)
	case fromInterrupt:
		m.endInterrupt()
	case fromGosub:
	}
	return point.address
}

// HasLocals says whether a variable may be a local. Those move at a call, or end
// at a return, so a native must not keep a pointer to one.
func (m *Machine) HasLocals() bool { return m.depth > 0 || m.hiding > 0 }

func (m *Machine) gosub(to int32, skip Reg) error {
	if err := m.pushReturn(m.pc+int32(skip), fromGosub); err != nil {
		return err
	}
	return m.jump(to)
}

// quickGosub is the inner loop's pushReturn, if that has nothing more to do.
func (m *Machine) quickGosub(address int32) bool {
	n := len(m.returns)
	if n == cap(m.returns) || m.hiding > 0 {
		return false
	}
	m.returns = m.returns[:n+1]
	point := m.returns[n]
	point.address, point.bindings, point.kind = address, 0, fromGosub
	return true
}

func (m *Machine) newestReturn() *returnPoint { return m.returns[len(m.returns)-1] }

func (m *Machine) leave() error {
	switch {
	case len(m.returns) == 0:
		return errors.New("no GOSUB to return to")
	case m.newestReturn().kind == fromInterrupt:
		return errors.New("no GOSUB to return to: an interrupt routine ends with IRETURN")
	}
	m.pc = m.popReturn(true)
	return nil
}
