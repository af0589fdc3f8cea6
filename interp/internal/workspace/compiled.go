package workspace

import (
	"fmt"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/compile"
	"github.com/hostmite/hostmite/interp/internal/source"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

const maxLibraries = 8

type compiled struct {
	resume      int32
	machine     *vm.Machine
	compiler    *compile.Compiler // nil once discarded
	lines       []*vm.SourceLine
	libraries   []library
	instruments compile.Instruments
}

type library struct {
	name  string
	lines []*vm.SourceLine
}

// SourceLines gives a program's lines to the compiler.
func SourceLines(program source.Program, library string) []*vm.SourceLine {
	store, lines := make([]vm.SourceLine, len(program)), make([]*vm.SourceLine, len(program))
	for i, line := range program {
		store[i] = vm.SourceLine{Text: line.Text, Number: program.Name(i), Numbered: line.Number != source.Unnumbered, Library: library}
		if line.Blank() {
			store[i].Text = ""
		}
		lines[i] = &store[i]
	}
	return lines
}

// Discard forgets the code, the variables and the libraries. The machine must
// not go on running what it has.
func (w *Workspace) Discard() { w.compiler, w.libraries, w.resume = nil, nil, vm.NoAddress }

// SetResume says where CONTINUE goes on, unless the code has been discarded.
func (w *Workspace) SetResume(address int32) {
	if w.compiler != nil {
		w.resume = address
	}
}

// TakeResume gives that address once, and then vm.NoAddress.
func (w *Workspace) TakeResume() int32 {
	address := w.resume
	w.resume = vm.NoAddress
	return address
}

// Prepare makes sure that the machine has the program.
func (w *Workspace) Prepare() {
	if w.compiler == nil {
		w.compileWith(compile.New(w.words, compile.Options{Lenient: w.Limits.Lenient, MaxVariables: w.Limits.Variables}))
	}
}

func (w *Workspace) compileWith(compiler *compile.Compiler) {
	w.compiler, w.lines = compiler, SourceLines(w.program, "")
	compiler.Compile(w.allLines(), w.instruments)
	w.machine.Load(compiler.Program, compiler.Memory)
}

func (w *Workspace) allLines() []*vm.SourceLine {
	lines := slices.Clip(w.lines)
	for _, l := range w.libraries {
		lines = append(lines, l.lines...)
	}
	return lines
}

// Start is the address of the program's first statement.
func (w *Workspace) Start() int32 {
	w.Prepare()
	return w.compiler.Start()
}

// Immediate compiles a line typed at the prompt.
func (w *Workspace) Immediate(text string) int32 {
	w.Prepare()
	address := w.compiler.Immediate(text)
	if finished := w.resume == vm.NoAddress && w.machine.Mark() == (vm.Mark{}); finished && w.compiler.ShareArguments(w.allLines()) {
		return w.compiler.Immediate(text)
	}
	return address
}

// Chain is Load that keeps the variables and the libraries.
func (w *Workspace) Chain(name string, draft Draft) {
	w.Prepare()
	compiler, libraries := w.compiler, w.libraries
	w.Load(name, draft)
	w.libraries = libraries
	w.compileWith(compiler)
}

// Trace is TRON and TROFF. It takes effect even in a running program.
func (w *Workspace) Trace(on bool) {
	w.instrument(compile.Instruments{Trace: on, Pace: w.instruments.Pace})
}

// Pace says whether the board wants to hear of each statement.
func (w *Workspace) Pace(on bool) {
	w.instrument(compile.Instruments{Trace: w.instruments.Trace, Pace: on})
}

// Tracing says whether TRON is in force.
func (w *Workspace) Tracing() bool { return w.instruments.Trace }

func (w *Workspace) instrument(wanted compile.Instruments) {
	w.instruments = wanted
	if w.compiler == nil {
		return
	}
	// Tracing is left in after TROFF, or a TRON in a loop would compile for ever.
	if has := w.compiler.Instruments(); wanted.Trace && !has.Trace || wanted.Pace != has.Pace {
		w.compiler.Recompile(w.allLines(), wanted)
	}
}

func (w *Workspace) findLibrary(name string) int {
	return slices.IndexFunc(w.libraries, func(l library) bool { return l.name == name })
}

// HasLibrary says whether a library is loaded.
func (w *Workspace) HasLibrary(name string) bool { return w.findLibrary(name) >= 0 }

// LoadLibrary adds a file's routines to the running program.
func (w *Workspace) LoadLibrary(name string, file []byte) error {
	if len(w.libraries) == maxLibraries {
		return fmt.Errorf("too many libraries: the most is %d, so LIBRARY UNLOAD one", maxLibraries)
	}
	draft, err := w.Read(nil, file)
	if err != nil {
		return err
	}
	w.libraries = append(w.libraries, library{name: name, lines: SourceLines(draft.Program, name)})
	w.compiler.Recompile(w.allLines(), w.instruments)
	return nil
}

// UnloadLibrary makes a library's routines unknown again.
func (w *Workspace) UnloadLibrary(name string) error {
	i := w.findLibrary(name)
	if i < 0 {
		return fmt.Errorf("library %q is not loaded", name)
	}
	w.libraries = slices.Delete(w.libraries, i, i+1)
	w.compiler.SetLoaded(name, false)
	return nil
}
