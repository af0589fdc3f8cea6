package compile

import (
	"fmt"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// global is what a name means outside any routine. Each part is made when
// first used.
type global struct {
	scalar vm.Variable
	// alias is the scalar behind a pointer, for code in which a LOCAL may hide it.
	alias vm.Variable
	// array is one more than the array's number.
	array int32
}

// locals are the names that, at some point in a routine, are its own.
type locals struct {
	scalars map[*syntax.Name]vm.Variable
	arrays  map[*syntax.Name]int32
}

func newLocals() locals {
	return locals{scalars: map[*syntax.Name]vm.Variable{}, arrays: map[*syntax.Name]int32{}}
}

type routineArray struct{ routine, name *syntax.Name }

// routine is a SUB, a FUNCTION, or every DEF FN of one name.
//
// Its parameters and locals are registers if it is plain from the text when
// they are in force. The rest are dynamic: they hide the global's alias at run
// time, which is slower, and exact however the program jumps about.
type routine struct {
	*syntax.Routine
	code *vm.Routine
	// number is its place in the program's table.
	number  int32
	library string
	// handler is the address that an interrupt calls it by.
	handler int32

	// parameters each have a register, and are reached by a pointer if they have one.
	parameters []vm.Variable
	// locals and pointers count what it uses of each bank.
	locals, pointers [2]int
	fixed            map[*syntax.Name]vm.Reg
	dynamic          map[*syntax.Name]bool
	// ownArrays says, of each local array, whether the text shows when it is in force.
	ownArrays map[*syntax.Name]bool
	// loud says that more than its own locals may change while it runs.
	loud bool
	// mirrors has the pointers of the parameters that are read from their registers.
	mirrors map[*syntax.Name]int32
}

func (r *routine) canHandleInterrupts() bool { return !r.Function && len(r.Parameters) == 0 }

func (r *routine) hasParameter(name *syntax.Name) bool { return slices.Contains(r.Parameters, name) }

func (r *routine) newLocal(t vm.Type) vm.Reg {
	r.locals[t]++
	return vm.Reg(vm.FirstLocal + r.locals[t] - 1)
}

// settleScopes finds the routines, and lays out their locals.
func (c *Compiler) settleScopes() {
	u := c.unit
	u.dynamic = map[*syntax.Name]bool{}
	for i := 0; i < len(u.statements); i++ {
		switch node := u.statements[i].Node.(type) {
		case *syntax.Routine:
			if node.Body != nil {
				c.declare(node, &u.statements[i])
				c.sharing.barred = c.sharing.barred || u != c.main
			} else if u == c.main {
				i = c.settleRoutine(i, node)
			}
		case *syntax.Dim:
			for _, item := range node.Items {
				if node.Local && item.Subscripts == nil {
					u.dynamic[item.Name] = true
				}
			}
		}
	}
	if u == c.main && len(c.routines) > 0 {
		c.settlePassing()
	}
}

// declare makes a routine known, unless its name is taken.
func (c *Compiler) declare(node *syntax.Routine, header *statement) *routine {
	r := &routine{
		Routine: node, code: &vm.Routine{Name: node.Name.Text, Entry: vm.NoAddress}, number: int32(len(c.Program.Routines)),
		library: header.line.Library, fixed: map[*syntax.Name]vm.Reg{}, dynamic: map[*syntax.Name]bool{},
		ownArrays: map[*syntax.Name]bool{}, mirrors: map[*syntax.Name]int32{},
	}
	if node.Function {
		r.newLocal(node.Name.Type)
	}
	for _, name := range node.Parameters {
		r.parameters = append(r.parameters, vm.Variable{Reg: r.newLocal(name.Type)})
	}
	if c.routines[node.Name] == nil {
		c.routines[node.Name] = r
		c.Program.Routines = append(c.Program.Routines, r.code)
	}
	return r
}

// settleRoutine deals with the routine that starts at a statement, and returns
// the index of its last.
func (c *Compiler) settleRoutine(first int, node *syntax.Routine) int {
	statements := c.unit.statements
	last := first
	for ; last+1 < len(statements) && statements[first].partner == none; last++ {
		next := &statements[last+1]
		if inner, ok := next.Node.(*syntax.Routine); ok && inner.Body == nil || next.halts {
			break
		}
		if (next.Node == syntax.EndSub || next.Node == syntax.EndFunction) && !next.Inline {
			statements[first].partner = int32(last + 1)
		}
	}
	body := statements[first+1 : last+1]
	r := c.declare(node, &statements[first])
	statements[first].routine = r
	// straight is true while every call must reach this statement, just once.
	straight, calledInto, blockEnd := true, false, int32(0)
	for i := range body {
		s := &body[i]
		s.routine = r
		straight, calledInto = straight && !s.jumpedTo, calledInto || s.calledInto
		switch node := s.Node.(type) {
		case *syntax.Routine:
			c.declare(node, s)
		case *syntax.Dim:
			if node.Local {
				r.addLocals(node, straight && int32(first+1+i) > blockEnd && !afterIf(body[:i+1]))
			}
		case *syntax.For, *syntax.Do, *syntax.If, *syntax.Select:
			blockEnd = max(blockEnd, s.partner, s.end)
		}
	}
	if calledInto {
		r.makeAllDynamic()
	}
	return last
}

// afterIf says whether the last statement has an IF before it on its line.
func afterIf(statements []statement) bool {
	for i := len(statements) - 2; i >= 0 && !statements[i].endsLine; i-- {
		if _, ok := statements[i].Node.(*syntax.If); ok {
			return true
		}
	}
	return false
}

func (r *routine) addLocals(node *syntax.Dim, fixed bool) {
	for _, item := range node.Items {
		_, known := r.fixed[item.Name]
		switch {
		case item.Subscripts != nil:
			if _, known := r.ownArrays[item.Name]; !known {
				r.ownArrays[item.Name] = fixed
			}
		case known || r.dynamic[item.Name]:
		case fixed && r.locals[item.Name.Type] < vm.MaxLocals:
			r.fixed[item.Name] = r.newLocal(item.Name.Type)
		default:
			r.dynamic[item.Name] = true
		}
	}
}

// makeAllDynamic is for a routine with a subroutine inside it, which must not
// see its locals.
func (r *routine) makeAllDynamic() {
	for name := range r.fixed {
		r.dynamic[name] = true
	}
	clear(r.fixed)
	clear(r.ownArrays)
	for _, name := range r.Parameters {
		r.dynamic[name] = true
	}
	if r.Function {
		r.dynamic[r.Name] = true
	}
}

func (c *Compiler) global(name *syntax.Name) *global {
	for len(c.globals) <= name.ID {
		c.globals = append(c.globals, global{})
	}
	return &c.globals[name.ID]
}

// countVariable emits an error if there is no room for one more.
func (c *Compiler) countVariable(name *syntax.Name) {
	if c.tentative {
		return
	}
	if c.variables++; c.variables > c.options.MaxVariables {
		c.fail(c.current.Column, fmt.Errorf("too many variables: %s is one more than the %d that fit", name.Text, c.options.MaxVariables))
	}
}

// locate says where a scalar is, at this point in the program.
func (c *Compiler) locate(name *syntax.Name) vm.Variable {
	if v, ok := c.locals.scalars[name]; ok {
		return v
	}
	g := c.global(name)
	if g.scalar == (vm.Variable{}) {
		c.countVariable(name)
		if name.Type == vm.String {
			g.scalar = c.Memory.Strings.NewVariable()
		} else {
			g.scalar = c.Memory.Numbers.NewVariable()
		}
	}
	dynamic := c.unit.dynamic
	if c.current.routine != nil {
		dynamic = c.current.routine.dynamic
	}
	if len(dynamic) == 0 || !dynamic[name] {
		return g.scalar
	}
	if g.alias.Pointer == 0 && name.Type == vm.String {
		g.alias = c.Memory.Strings.NewAlias(g.scalar)
	} else if g.alias.Pointer == 0 {
		g.alias = c.Memory.Numbers.NewAlias(g.scalar)
	}
	return g.alias
}

func (c *Compiler) array(name *syntax.Name) int32 {
	if own, ok := c.locals.arrays[name]; ok {
		return own
	}
	g := c.global(name)
	if g.array == 0 {
		c.countVariable(name)
		g.array = 1 + c.Memory.NewArray(name.Text, name.Type)
	}
	return g.array - 1
}
