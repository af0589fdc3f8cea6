// Package compile turns parsed lines into code for the machine.
//
// A program is flattened to one list of statements. blocks.go pairs their
// FORs, DOs and IFs as the firmware's look-ahead would, scope.go settles what
// each name means, and the rest emits code, in which a jump names a statement.
// Nothing here refuses a program: a fault becomes an instruction that raises it.
//
// Code is only ever added. A line typed at the prompt is compiled after the
// program, against the same variables. When a running program needs different
// code, for TRON, for pacing or for a library, it is compiled again, and each
// old statement is made to jump to its new self.
package compile

import (
	"slices"
	"sort"

	"github.com/hostmite/hostmite/hal"
	"github.com/hostmite/hostmite/interp/internal/lexicon"
	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// Options are fixed for the life of a set of variables.
type Options struct {
	// Lenient admits MMBasic 4.5 and classic BASIC.
	Lenient bool
	// MaxVariables counts scalars and arrays together.
	MaxVariables int
	// Report, if set, hears of everything that would fail when reached.
	Report func(line *vm.SourceLine, column int, err error)
	// CheckPin, if set, is asked about the constant pins of Report's program.
	CheckPin func(pin int, mode hal.PinMode) error
}

// Instruments are the work that is done for each statement, if asked for.
type Instruments struct{ Trace, Pace bool }

// Compiler holds the variables, and the program that is compiled against them.
type Compiler struct {
	Parser  *syntax.Parser
	Memory  *vm.Memory
	Program *vm.Program

	options     Options
	instruments Instruments
	globals     []global // by name ID
	variables   int
	// routineArrays outlast a recompilation, as the globals do.
	routineArrays map[routineArray]int32

	// main is the program, and unit is what is being compiled: that, or a line
	// typed at the prompt.
	main, unit *unit
	routines   map[*syntax.Name]*routine
	sharing    sharing
	labels     map[label]int
	lines      []numberedLine

	emitter
	arrayUses map[*syntax.Name]*arrayUse
}

// label is a name as the lines of one library see it, or with no library, as
// all lines do.
type label struct {
	name    *syntax.Name
	library string
}

type numberedLine struct{ number, statement int }

// unit is statements that are compiled together.
type unit struct {
	statements []statement
	// tracksDos is false if nothing could ever ask which DO loops are active.
	tracksDos bool
	// counters is the names that any FOR counts with.
	counters map[*syntax.Name]bool
	// dynamic is the names that a LOCAL outside any routine may hide.
	dynamic map[*syntax.Name]bool
	// firstDatum has, for each DATA statement, its index and its first item's.
	firstDatum [][2]int
}

type statement struct {
	syntax.Statement
	line *vm.SourceLine
	// routine is the SUB or FUNCTION that the statement is in.
	routine *routine
	// closes lists the FORs that a NEXT pairs with.
	closes []int32
	// address is where its code starts. inner is a second address of interest:
	// the test of an ELSEIF, or the instruction of a FOR.
	address, inner int32
	// partner is the other end of a loop or a routine, or the next clause of an
	// IF or a SELECT; end is the ENDIF or END SELECT. Either may be none.
	partner, end int32
	// ordinal counts the statements of its line from 0, and lineIndex the lines.
	lineIndex  int32
	ordinal    uint8
	endsLine   bool
	jumpedTo   bool
	calledInto bool
	// stray marks an ELSE or a CASE that is in no block.
	stray bool
	// absorbed is set if the statement before it has done its work.
	absorbed bool
	// halts marks the statement that is added after the last.
	halts bool
}

const none = -1

// New returns a compiler with no variables and no program.
func New(words map[string]*lexicon.Word, options Options) *Compiler {
	return &Compiler{
		Parser: syntax.NewParser(words, options.Lenient), Memory: vm.NewMemory(),
		options: options, routineArrays: map[routineArray]int32{},
	}
}

// Compile compiles a new program. The variables stay, as CHAIN wants.
func (c *Compiler) Compile(lines []*vm.SourceLine, instruments Instruments) {
	c.Program = &vm.Program{Line: c.lineAddress, Label: c.labelAddress}
	c.main, c.sharing = nil, sharing{}
	c.Recompile(lines, instruments)
}

// Recompile compiles the same program again, with the lines of any libraries
// after its own, and leads the old code into the new.
func (c *Compiler) Recompile(lines []*vm.SourceLine, instruments Instruments) {
	old := c.main
	c.instruments = instruments
	c.routines, c.labels, c.lines = map[*syntax.Name]*routine{}, map[label]int{}, make([]numberedLine, 0, len(lines))
	c.Program.Data = nil
	numbered := !slices.ContainsFunc(lines, func(line *vm.SourceLine) bool { return !line.Numbered && line.Text != "" })
	c.Parser.Survey(func(yield func(string) bool) {
		for _, line := range lines {
			yield(line.Text)
		}
	}, numbered)

	c.main = &unit{statements: make([]statement, 0, len(lines)+len(lines)/2+2)}
	c.unit = c.main
	own := sort.Search(len(lines), func(i int) bool { return lines[i].Library != "" })
	targets := c.parse(lines[:own], 0)
	last := &vm.SourceLine{}
	if own > 0 {
		last = lines[own-1]
	}
	c.unit.addHalt(last)
	if own < len(lines) {
		targets = append(targets, c.parse(lines[own:], own)...)
		c.unit.addHalt(lines[len(lines)-1])
	}
	c.markTargets(targets)
	c.translate()
	c.reportArrays()
	if old != nil {
		c.forward(old)
	}
}

// Immediate compiles a line typed at the prompt, and gives its address.
func (c *Compiler) Immediate(text string) int32 {
	line := &vm.SourceLine{Text: text}
	c.Parser.SurveyLine(text)
	c.unit, c.sharing.wanted = &unit{tracksDos: true}, false
	c.parse([]*vm.SourceLine{line}, 0)
	c.unit.addHalt(line)
	c.translate()
	return c.unit.statements[0].address
}

// addHalt ends a run of statements, so that each has one after it to jump to.
func (u *unit) addHalt(line *vm.SourceLine) {
	u.statements = append(u.statements, statement{line: line, halts: true, ordinal: 255, endsLine: true})
}

// Start is the address of the program's first statement.
func (c *Compiler) Start() int32 { return c.main.statements[0].address }

// Instruments says how the program was last compiled.
func (c *Compiler) Instruments() Instruments { return c.instruments }

// SetLoaded lets the routines of a library be called, or stops them.
func (c *Compiler) SetLoaded(library string, loaded bool) {
	for _, r := range c.routines {
		if r.library == library {
			c.Program.SetLoaded(r.code, loaded)
		}
	}
}

// parse adds lines to the unit, and returns the targets that they name.
func (c *Compiler) parse(lines []*vm.SourceLine, firstIndex int) (targets []*syntax.Target) {
	u := c.unit
	for i, line := range lines {
		parsed := c.Parser.Parse(line.Text)
		for _, target := range parsed.Targets {
			target.Library, targets = line.Library, append(targets, target)
		}
		if u == c.main {
			if line.Numbered && line.Library == "" {
				c.lines = append(c.lines, numberedLine{number: line.Number, statement: len(u.statements)})
			}
			if parsed.Label != nil {
				c.addLabel(label{name: parsed.Label})
				c.addLabel(label{name: parsed.Label, library: line.Library})
			}
		}
		// A line with nothing to do can still be jumped to, and traced.
		for j := range max(1, len(parsed.Statements)) {
			s := statement{line: line, lineIndex: int32(firstIndex + i), ordinal: uint8(j), partner: none, end: none}
			if j < len(parsed.Statements) {
				s.Statement = parsed.Statements[j]
			}
			u.statements = append(u.statements, s)
		}
		u.statements[len(u.statements)-1].endsLine = true
	}
	return targets
}

// addLabel gives a label to the next statement, unless an earlier one has it.
func (c *Compiler) addLabel(l label) {
	if _, taken := c.labels[l]; !taken {
		c.labels[l] = len(c.unit.statements)
	}
}

func (c *Compiler) markTargets(targets []*syntax.Target) {
	for _, target := range targets {
		if i, err := c.resolve(target); err == nil {
			s := &c.main.statements[i]
			s.jumpedTo, s.calledInto = true, s.calledInto || target.Called
		}
	}
}

// resolve finds the program's statement that a constant target names.
func (c *Compiler) resolve(target *syntax.Target) (int, error) {
	if target.Label != nil {
		for _, library := range []string{target.Library, ""} {
			if i, ok := c.labels[label{name: target.Label, library: library}]; ok {
				return i, nil
			}
		}
		return none, vm.NoSuchLabel(target.Label.Text)
	}
	if i, ok := c.findLine(target.Line); ok {
		return i, nil
	}
	return none, vm.NoSuchLine(target.Line)
}

func (c *Compiler) findLine(number int) (statement int, ok bool) {
	i, ok := slices.BinarySearchFunc(c.lines, number, func(l numberedLine, number int) int { return l.number - number })
	if !ok {
		return none, false
	}
	return c.lines[i].statement, true
}

func (c *Compiler) lineAddress(number int) (int32, bool) {
	if i, ok := c.findLine(number); ok {
		return c.main.statements[i].address, true
	}
	return vm.NoAddress, false
}

func (c *Compiler) labelAddress(text string) (int32, bool) {
	name := c.Parser.Lookup(text)
	if i, ok := c.labels[label{name: name}]; ok {
		return c.main.statements[i].address, true
	}
	if r := c.routines[name]; r != nil && r.canHandleInterrupts() {
		return r.handler, true
	}
	return vm.NoAddress, false
}

// forward overwrites the start of each old statement with a jump to the new.
// One after THEN or ELSE is left to finish in the old code, since it may have
// been absorbed in one version and not in the other.
func (c *Compiler) forward(old *unit) {
	type identity struct {
		line    *vm.SourceLine
		ordinal uint8
	}
	addresses := make(map[identity]int32, len(c.main.statements))
	for i := range c.main.statements {
		s := &c.main.statements[i]
		addresses[identity{s.line, s.ordinal}] = s.address
	}
	// Backwards, so that of statements that share an address the first wins.
	for i := len(old.statements) - 1; i >= 0; i-- {
		s := &old.statements[i]
		if to, ok := addresses[identity{s.line, s.ordinal}]; ok && !s.Inline && !s.idleInLibrary() {
			c.Program.Code[s.address] = vm.Instr{Op: vm.OpJump, K: to}
		}
	}
}

// idleInLibrary says that a statement is a library's, and no part of any routine.
func (s *statement) idleInLibrary() bool {
	_, defines := s.Node.(*syntax.Routine)
	return s.line.Library != "" && s.routine == nil && !s.halts && !defines
}
