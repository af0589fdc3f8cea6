package compile

import (
	"github.com/hostmite/hostmite/interp/internal/lexicon"
	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// A variable is passed by reference, but a copy is several times quicker. This
// file finds the parameters for which nobody could tell the difference: those
// that are never assigned, and whose arguments cannot change during a call.

// holder is a scalar or a whole array. Its owner is nil unless it is a parameter
// or a fixed local.
type holder struct {
	owner   *routine
	name    *syntax.Name
	isArray bool
}

// holderFacts are what the whole program does with a holder.
type holderFacts struct {
	// arguments are passed to it, and it is passed to parameters.
	arguments, parameters []*holderFacts
	global, parameter     bool
	// lent says that a statement other than LET assigns it.
	lent bool
	// assigned counts assignment through a parameter too.
	assigned bool
	// restless says that it may change while a routine has it as an argument.
	restless bool
}

type passing struct {
	*Compiler
	facts map[holder]*holderFacts
	// own is the names that are the running routine's, at this statement.
	own   map[*syntax.Name]bool
	owner *routine
	// assigned and restless are where the two facts start from.
	assigned, restless []*holderFacts
	// loud is the routines during which anything but their own locals may change.
	loud map[*routine]bool
	// open is the routines during which another may run, and writes is what each
	// assigns besides its locals.
	open   map[*routine]bool
	writes map[*routine]map[*holderFacts]bool
	// interrupts says that the program names an interrupt routine.
	interrupts bool
	// anyGlobal says that code outside the routines may run during a call.
	anyGlobal bool
	// recompiles says that a library may join a call that is under way.
	recompiles bool
}

// settlePassing gives a pointer to each parameter that needs one.
func (c *Compiler) settlePassing() {
	p := passing{
		Compiler: c, facts: map[holder]*holderFacts{},
		loud: map[*routine]bool{}, open: map[*routine]bool{}, writes: map[*routine]map[*holderFacts]bool{},
	}
	for i := range c.unit.statements {
		p.statement(&c.unit.statements[i])
	}
	for _, f := range p.facts {
		if f.global && p.anyGlobal {
			p.restless = append(p.restless, f)
		}
	}
	p.spread()
	for i := range c.unit.statements {
		r := c.unit.statements[i].routine
		if r == nil || c.unit.statements[i].Node != syntax.Node(r.Routine) {
			continue
		}
		for j := range r.Parameters {
			p.settle(r, j)
		}
		r.loud = p.loud[r]
	}
}

func (p *passing) settle(r *routine, parameter int) {
	name := r.Parameters[parameter]
	f, pointer := p.of(holder{owner: r, name: name}), int32(vm.FirstLocal+r.pointers[name.Type])
	switch {
	case p.recompiles || r.dynamic[name] || p.sharing.everything:
	case !p.loud[r] || !f.restless:
		return
	case !p.undisturbed(r, f):
	case !f.assigned:
		return
	case name.Type == vm.Number && f.onlyLet():
		r.mirrors[name] = pointer
	}
	r.parameters[parameter].Pointer = pointer
	r.pointers[name.Type]++
}

// spread carries assignment back to arguments, and restlessness on to parameters.
func (p *passing) spread() {
	for i := 0; i < len(p.assigned); i++ {
		if f := p.assigned[i]; !f.assigned {
			f.assigned = true
			p.assigned, p.restless = append(p.assigned, f.arguments...), append(p.restless, f)
		}
	}
	for i := 0; i < len(p.restless); i++ {
		if f := p.restless[i]; !f.restless {
			f.restless = true
			p.restless = append(p.restless, f.parameters...)
		}
	}
}

func (p *passing) of(h holder) *holderFacts {
	if p.facts[h] == nil {
		p.facts[h] = &holderFacts{global: h.owner == nil, parameter: h.owner != nil && h.owner.hasParameter(h.name)}
	}
	return p.facts[h]
}

func (p *passing) holderOf(v *syntax.Variable) holder {
	if v.Subscripts == nil && p.own[v.Name] {
		return holder{owner: p.owner, name: v.Name}
	}
	return holder{name: v.Name, isArray: v.Subscripts != nil}
}

func (p *passing) statement(s *statement) {
	if s.routine != p.owner {
		p.enter(s.routine)
	}
	switch node := s.Node.(type) {
	case *syntax.Dim:
		for _, item := range node.Items {
			if node.Local && p.owner != nil && item.Subscripts == nil && p.owner.fixed[item.Name] != 0 {
				p.own[item.Name] = true
			}
		}
	case *syntax.Jump:
		for _, target := range node.Targets {
			p.anyGlobal = p.anyGlobal || p.owner != nil && p.leaves(target)
		}
		p.loud[p.owner] = true
	case *syntax.For, *syntax.Do, *syntax.Builtin, *syntax.Print, *syntax.Erase:
		// Loops and commands let interrupts in.
		p.loud[p.owner] = true
	case *syntax.Read:
		// An item of DATA may call a function.
		p.open[p.owner] = true
	case syntax.Marker:
		p.anyGlobal = p.anyGlobal || node == syntax.InterruptReturn
	}
	reads, writes := partsOf(s.Node)
	_, isLet := s.Node.(*syntax.Assign)
	for _, v := range writes {
		h := p.holderOf(v)
		if p.write(h); !isLet && h.owner != nil {
			p.of(h).lent = true
		}
	}
	for _, e := range reads {
		walk(e, p.expression)
	}
}

func (p *passing) enter(r *routine) {
	p.owner, p.own = r, map[*syntax.Name]bool{}
	if r == nil {
		return
	}
	p.own[r.Name] = r.Function && !r.dynamic[r.Name]
	for _, name := range r.Parameters {
		if p.own[name] = true; r.dynamic[name] {
			p.write(holder{owner: r, name: name})
		}
	}
}

// leaves says whether a jump may go to code that is not the routine's.
func (p *passing) leaves(target *syntax.Target) bool {
	if target.Computed != nil {
		return true
	}
	to, err := p.resolve(target)
	return err == nil && p.main.statements[to].routine != p.owner
}

// write notes an assignment. A local, or a global in the main program, can only
// be assigned between the calls that it is passed to.
func (p *passing) write(h holder) {
	if p.owner != nil && (h.owner == nil || p.owner.hasParameter(h.name)) {
		p.assign(p.of(h))
	}
}

func (p *passing) assign(f *holderFacts) {
	p.assigned, p.loud[p.owner] = append(p.assigned, f), true
	if p.writes[p.owner] == nil {
		p.writes[p.owner] = map[*holderFacts]bool{}
	}
	p.writes[p.owner][f] = true
}

func (p *passing) expression(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Builtin:
		p.anyGlobal = p.anyGlobal || p.owner != nil && e.Word.Name == "CLEAR"
		p.recompiles = p.recompiles || e.Word.Name == "LIBRARY"
		for _, argument := range e.Arguments {
			// Some words store their result in the background.
			if v, ok := argument.Value.(*syntax.Variable); ok && takesVariable(argument.Slot.Kind) {
				f := p.of(p.holderOf(v))
				f.lent = true
				p.assign(f)
			}
			p.interrupts = p.interrupts || argument.Target != nil && argument.Target.Called
		}
	case *syntax.Call:
		callee := p.routines[e.Name]
		if callee == nil {
			return
		}
		p.loud[p.owner], p.open[p.owner] = p.loud[p.owner] || callee != p.owner, true
		for i, argument := range e.Arguments[:min(len(e.Arguments), len(callee.Parameters))] {
			if v, ok := argument.(*syntax.Variable); ok {
				from, to := p.of(p.holderOf(v)), p.of(holder{owner: callee, name: callee.Parameters[i]})
				from.parameters, to.arguments = append(from.parameters, to), append(to.arguments, from)
				// A later argument's call may change it before this call begins.
				if p.calls(e.Arguments[i+1:]...) {
					p.loud[callee], p.open[callee] = true, true
				}
			}
		}
	}
}

func takesVariable(kind lexicon.ElementKind) bool {
	return kind == lexicon.Variable || kind == lexicon.AnyVariable || kind == lexicon.Bytes
}
