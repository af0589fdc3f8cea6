package vm

import (
	"errors"
	"strings"
	"time"

	"github.com/hostmite/hostmite/hal"
)

// Host is what the machine's own instructions need from outside.
type Host interface {
	// PrintTo comes before the items of a PRINT to a file.
	PrintTo(file int) error
	PrintNumber(file int, x float32) error
	PrintString(file int, s string) error
	PrintAt(x, y, mode int) error
	EndPrint(file int, newLine bool) error
	// Trace shows a line's number, if TRON is in force.
	Trace(line int)
	// Wait is the clock's, after sending what output is held.
	Wait(deadline time.Duration)
	// Attend sees pending events before the machine does. An error stops it.
	Attend(pending hal.Event) error
}

// Rules are what differs between profiles.
type Rules struct {
	ArrayBytes int
	// Loops is how many FOR loops can be active, and how many DO loops.
	Loops int
	// Calls is how deep GOSUB, SUB and FUNCTION can nest.
	Calls int
	// Lenient lets an array be used without DIM, and a bare NEXT serve any loop.
	Lenient bool
}

// Halt is a way for a program to stop without a fault. It travels as an error.
type Halt int32

// The halts.
const (
	HaltEnd    Halt = iota // END
	HaltStop               // STOP
	HaltLast               // after the program's last line
	HaltPrompt             // after a line typed at the prompt
)

func (Halt) Error() string { return "halted" }

// Machine runs a Program.
type Machine struct {
	*Memory
	program *Program
	board   *hal.Board
	// code and events are the program's and the board's, a step nearer.
	code   []Instr
	events *hal.Events
	host   Host
	rules  Rules

	// pc is the address after the instruction that is being carried out. The
	// inner loop keeps its own copy, and stores it here before calling out.
	pc     int32
	column int32 // of the last Fault

	// Each stack of loops starts with a sentinel. loop is the last of loops.
	loops    []forLoop
	loop     *forLoop
	dos      []doLoop
	returns  []*returnPoint
	bindings []binding
	// hiding counts the bindings that are not private.
	hiding int
	// depth counts the active calls. No loop is deeper than loopDepth.
	depth, loopDepth int
	// stringLocals counts those of all the calls.
	stringLocals int
	// nextGuess is the variable whose guess is next to be renewed.
	nextGuess int

	lines      knownLines
	datum      int
	seed       uint32
	pauseEnd   time.Duration
	interrupts interrupts
	call       Call
	joined     strings.Builder
	idle       idleWatch
}

// New returns a machine, which needs a Load before it can run.
func New(board *hal.Board, host Host, rules Rules) *Machine {
	m := &Machine{board: board, events: board.Events, host: host, rules: rules, dos: []doLoop{{depth: -1}}, seed: 1}
	m.setLoops([]forLoop{{depth: -1}})
	m.call.machine = m
	return m
}

// Load starts afresh with a program and its variables.
func (m *Machine) Load(program *Program, memory *Memory) {
	m.Unwind(Mark{})
	m.program, m.code, m.Memory, m.datum, m.pc = program, nil, memory, 0, 0
}

// Stop says why and where a run ended.
type Stop struct {
	// Err is a Halt, hal.ErrInterrupted, or what a native or the host returned.
	Err error
	// Place is the statement that was running, or the fault within it.
	Place Place
	// Resume is where CONTINUE goes on.
	Resume int32
}

// ErrRedo is a native's hal.ErrInterrupted when CONTINUE should start its
// statement again.
var ErrRedo = errors.Join(hal.ErrInterrupted)

// betweenStatements marks an error that no instruction caused.
type betweenStatements struct{ error }

// Run runs from an address until something stops it.
func (m *Machine) Run(address int32) Stop {
	m.pc, m.column = address, -1
	m.recheckEvents()
	m.reloadMirrors()
	err := m.execute()
	var between betweenStatements
	if errors.As(err, &between) {
		return Stop{Err: between.error, Place: m.program.placeOf(m.pc), Resume: m.pc}
	}
	stop := Stop{Err: err, Place: m.program.placeOf(m.pc - 1), Resume: m.program.After(m.pc - 1)}
	if m.column >= 0 {
		stop.Place.Column = m.column
	}
	if errors.Is(err, ErrRedo) {
		stop.Resume = stop.Place.Address
	}
	return stop
}

// execute alternates between the inner loop and what it leaves undone.
func (m *Machine) execute() error {
	for {
		if len(m.code) != len(m.program.Code) {
			m.adoptCode()
		}
		var err error
		switch m.inner(&m.code[m.pc]) {
		case toStep:
			err = m.step(&m.code[m.pc-1])
		case toJump:
			err = m.jump(m.code[m.pc-1].K)
		case toAttend:
			err = m.attend()
		}
		if err != nil {
			return err
		}
	}
}

// Line is the line that is running.
func (m *Machine) Line() *SourceLine { return m.program.placeOf(m.pc - 1).Line }

// Statement splits the running line: the text of the running statement, and of
// those after it.
func (m *Machine) Statement() (text, rest string) {
	here := m.program.placeOf(m.pc - 1)
	text = here.Line.Text[here.Column:]
	if next := m.program.placeOf(m.program.After(m.pc - 1)); next.Line == here.Line && next.Column > here.Column {
		return text[:next.Column-here.Column], text[next.Column-here.Column:]
	}
	return text, ""
}

// Randomize sets the state of RND.
func (m *Machine) Randomize(seed uint32) { m.seed = seed }

// Mark is a height of the machine's stacks. The zero value is empty stacks.
type Mark struct{ returns, loops, dos int }

// Mark measures the stacks.
func (m *Machine) Mark() Mark {
	return Mark{returns: len(m.returns), loops: len(m.loops) - 1, dos: len(m.dos) - 1}
}

// Unwind abandons the calls and loops that began after a mark.
func (m *Machine) Unwind(to Mark) {
	for len(m.returns) > to.returns {
		m.popReturn(false)
	}
	m.setLoops(m.loops[:min(len(m.loops), to.loops+1)])
	m.dos = m.dos[:min(len(m.dos), to.dos+1)]
}
