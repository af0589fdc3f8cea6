package vm

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrForWithoutNext is for a FOR that has no NEXT to skip to.
var ErrForWithoutNext = errors.New("FOR without matching NEXT")

// ErrLoopWithoutDo is for a LOOP or WEND whose loop is not active.
var ErrLoopWithoutDo = errors.New("LOOP or WEND without matching DO or WHILE")

type forLoop struct {
	counter *float32
	// first is the instruction whose address is body.
	first *Instr
	// One bound is the limit, and the other is infinite.
	step, least, most float32
	stepGuess         int32
	body, exit        int32
	// depth counts the calls that it began within. It is hidden from deeper ones.
	depth int
}

func (l *forLoop) runTo(limit, step float32) {
	l.step, l.stepGuess, l.least, l.most = step, int32(step), float32(math.Inf(-1)), limit
	if step < 0 {
		l.least, l.most = limit, float32(math.Inf(1))
	}
}

func (l *forLoop) includes(x float32) bool { return x <= l.most && x >= l.least }

func (m *Machine) beginFor(counter *float32, limit, step float32, exit int32) error {
	if i := m.findLoop(counter); i >= 0 {
		m.setLoops(slices.Delete(m.loops, i, i+1))
	}
	loop := forLoop{counter: counter, first: &m.code[m.pc], body: m.pc, exit: exit, depth: m.depth}
	loop.runTo(limit, step)
	switch {
	case len(m.loops) > m.rules.Loops:
		return fmt.Errorf("too many nested FOR loops: the most is %d", m.rules.Loops)
	case loop.includes(*counter) || exit == NoAddress:
		// With no NEXT to skip to, the body runs once, as in Microsoft's BASIC.
		m.setLoops(append(growWithin(m.loops, m.rules.Loops+1), loop))
		m.loopDepth = m.depth
	default:
		m.pc = exit
	}
	return nil
}

func (m *Machine) setLoops(loops []forLoop) { m.loops, m.loop = loops, &loops[len(loops)-1] }

// abandonLoops ends those of a routine that has returned.
func (m *Machine) abandonLoops() {
	for m.loop.depth > m.depth {
		m.setLoops(m.loops[:len(m.loops)-1])
	}
	for m.do().depth > m.depth {
		m.dos = m.dos[:len(m.dos)-1]
	}
	m.loopDepth = m.depth
}

func (m *Machine) findLoop(counter *float32) int {
	for i := len(m.loops) - 1; m.loops[i].depth == m.depth; i-- {
		if m.loops[i].counter == counter {
			return i
		}
	}
	return -1
}

// findBareLoop finds the loop whose FOR paired with the running NEXT.
func (m *Machine) findBareLoop() int {
	for i := len(m.loops) - 1; m.loops[i].depth == m.depth; i-- {
		if m.loops[i].exit == m.pc {
			return i
		}
	}
	if m.rules.Lenient && m.loop.depth == m.depth {
		return len(m.loops) - 1
	}
	return -1
}

func (m *Machine) next(counter *float32, kind NextKind) error {
	i := m.findLoop(counter)
	if i < 0 && kind == NextBare {
		i = m.findBareLoop()
	}
	if i < 0 {
		if kind == NextListed {
			return nil
		}
		return errors.New("cannot find a matching FOR for this NEXT")
	}
	loop := &m.loops[i]
	*loop.counter += loop.step
	if loop.includes(*loop.counter) {
		m.pc = loop.body
		return m.endStatement(nil)
	}
	m.setLoops(slices.Delete(m.loops, i, i+1))
	return nil
}

// doLoop is an active DO or WHILE. Only EXIT needs to know of it.
type doLoop struct {
	identity uint32
	exit     int32
	depth    int
}

func (m *Machine) do() *doLoop { return &m.dos[len(m.dos)-1] }

// findDo finds the loop that an instruction is about, if it is active.
func (m *Machine) findDo(in *Instr) int {
	for i := len(m.dos) - 1; m.dos[i].depth == m.depth; i-- {
		if m.dos[i].identity == in.bc() {
			return i
		}
	}
	return -1
}

func (m *Machine) beginDo(in *Instr) error {
	if i := m.findDo(in); i >= 0 {
		// It, and any loops above it, were left by a GOTO.
		m.dos = m.dos[:i]
	}
	if len(m.dos) > m.rules.Loops {
		return fmt.Errorf("too many nested DO or WHILE loops: the most is %d", m.rules.Loops)
	}
	m.dos = append(growWithin(m.dos, m.rules.Loops+1), doLoop{identity: in.bc(), exit: in.K, depth: m.depth})
	m.loopDepth = m.depth
	return nil
}
