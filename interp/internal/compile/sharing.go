package compile

import "github.com/hostmite/hostmite/interp/internal/vm"

// sharing is about the prompt, whose calls were not there to be looked at.
type sharing struct {
	// everything gives each parameter a pointer, and no mirror.
	everything bool
	// wanted says that the last line passed a variable where a copy might show.
	wanted bool
	// barred says that the prompt has defined a function, which recompiling would lose.
	barred bool
}

// ShareArguments recompiles the program without copied arguments, if the last
// line typed needs that, and says so. That line must then be compiled again. The
// old code must never run again, since it calls in the old way.
func (c *Compiler) ShareArguments(lines []*vm.SourceLine) bool {
	if !c.sharing.wanted || c.sharing.barred {
		return false
	}
	c.sharing.everything = true
	c.Recompile(lines, c.instruments)
	return true
}
