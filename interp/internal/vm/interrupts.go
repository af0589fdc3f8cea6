package vm

import (
	"errors"
	"fmt"
	"math/bits"
	"time"

	"github.com/hostmite/hostmite/hal"
)

// Handler is an interrupt routine.
type Handler struct {
	Address int32
	// Due, if set, is asked before each run, and may decline it.
	Due func() bool
	// Repeats makes the routine run again for as long as Due agrees.
	Repeats bool
}

type interrupts struct {
	handlers [64]Handler
	enabled  hal.Event
	// serving is the event whose routine is running. It holds the others off.
	serving hal.Event
	// pauseEnd belongs to the PAUSE that was interrupted.
	pauseEnd time.Duration
}

func bitOf(event hal.Event) int { return bits.TrailingZeros64(uint64(event)) }

// SetHandler makes an event interrupt the program.
func (m *Machine) SetHandler(event hal.Event, h Handler) {
	m.interrupts.handlers[bitOf(event)] = h
	m.interrupts.enabled |= event
	if h.Repeats {
		m.events.Raise(event)
	}
	m.recheckEvents()
}

// ClearHandlers stops events from interrupting, and forgets those that wait.
func (m *Machine) ClearHandlers(events hal.Event) {
	m.events.Take(events)
	m.interrupts.enabled &^= events
}

// recheckEvents raises the flag again for interrupts that were put off.
func (m *Machine) recheckEvents() {
	if m.events.Pending()&(m.interrupts.enabled|hal.EventBreak|hal.EventQuit|hal.EventFault) != 0 {
		m.events.Raise(0)
	}
}

// attend deals with events. m.pc must be at the start of a statement, or at a wait.
func (m *Machine) attend() error {
	pending := m.events.Acknowledge()
	if err := m.host.Attend(pending); err != nil {
		return betweenStatements{err}
	}
	pending &= m.interrupts.enabled
	if pending == 0 || m.interrupts.serving != 0 || m.program.placeOf(m.pc).Line.Number == 0 {
		return nil
	}
	for ; pending != 0; pending &= pending - 1 {
		event := m.events.Take(pending & -pending)
		if event == 0 {
			continue
		}
		if h := &m.interrupts.handlers[bitOf(event)]; h.Due == nil || h.Due() {
			if err := m.pushReturn(m.pc, fromInterrupt); err != nil {
				return betweenStatements{err}
			}
			m.interrupts.serving, m.interrupts.pauseEnd, m.pc = event, m.pauseEnd, h.Address
			return nil
		}
	}
	return nil
}

func (m *Machine) leaveInterrupt() error {
	if m.interrupts.serving == 0 {
		return errors.New("IRETURN outside an interrupt routine")
	}
	for m.interrupts.serving != 0 {
		m.pc = m.popReturn(false)
	}
	m.recheckEvents()
	return m.endStatement(nil)
}

func (m *Machine) endInterrupt() {
	event := m.interrupts.serving
	m.interrupts.serving, m.pauseEnd = 0, m.interrupts.pauseEnd
	if m.interrupts.enabled&event != 0 && m.interrupts.handlers[bitOf(event)].Repeats {
		m.events.Raise(event)
	}
}

// maxMilliseconds is the longest time that a word takes, about 49 days.
const maxMilliseconds = 1 << 32

// Duration converts a word's milliseconds.
func Duration(what string, milliseconds float32) (time.Duration, error) {
	if !(milliseconds >= 0 && milliseconds <= maxMilliseconds) {
		return 0, fmt.Errorf("number out of bounds: %s must be from 0 to 4294967295 milliseconds", what)
	}
	return time.Duration(float64(milliseconds) * float64(time.Millisecond)), nil
}

func (m *Machine) beginPause(milliseconds float32) error {
	if !m.rules.Lenient {
		milliseconds = truncate(milliseconds)
	}
	length, err := Duration("the time", milliseconds)
	m.pauseEnd = m.board.Clock.Now() + length
	m.idle.effects++
	return err
}

// pause waits once, and runs again until the time is up, so that an interrupt
// routine can return to it.
func (m *Machine) pause() error {
	if m.board.Clock.Now() >= m.pauseEnd {
		return m.endStatement(nil)
	}
	if !m.events.Attention() {
		m.host.Wait(m.pauseEnd)
	}
	m.pc--
	return m.endStatement(nil)
}

// idleAt stands for a loop with nothing in it.
func (m *Machine) idleAt(loop int32) error {
	if !m.events.Attention() {
		m.host.Wait(hal.Forever)
	}
	return m.jump(loop)
}

// pace spends a statement's time. The first statement of an interrupt routine
// may then come before it.
func (m *Machine) pace(line int) error {
	m.board.Lifecycle.Step(line)
	return m.endStatement(nil)
}
