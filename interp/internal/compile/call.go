package compile

import (
	"fmt"
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// newCallSite plans a call that clears the callee's locals, and keeps the
// temporaries now in use.
func (c *Compiler) newCallSite(code *vm.Routine, locals [2]int) *vm.CallSite {
	site := &vm.CallSite{Routine: code}
	empty := [2]vm.Reg{vm.Number: c.number(0), vm.String: c.text("")}
	for t := range site.Banks {
		plan := vm.CallPlan{Sources: slices.Repeat(empty[t:t+1], locals[t]), Live: int(c.temps.regs[t])}
		for live := range c.temps.pointers[t] {
			plan.Loans = append(plan.Loans, vm.Loan{To: live, From: live, Indirect: true})
		}
		site.Banks[t] = plan
	}
	return site
}

func (c *Compiler) addCallSite(site *vm.CallSite) int32 {
	c.Program.Calls = append(c.Program.Calls, site)
	return int32(len(c.Program.Calls) - 1)
}

func (c *Compiler) call(to vm.Reg, node *syntax.Call, r *routine) {
	if err := checkCall(r, node); err != nil {
		c.fail(node.Column, err)
		return
	}
	site := c.newCallSite(r.code, r.locals)
	site.Result = r.Name.Type
	for i, parameter := range r.parameters {
		plan := &site.Banks[r.Parameters[i].Type]
		loan := vm.Loan{From: parameter.Reg}
		if r.mirrors[r.Parameters[i]] != 0 {
			loan.Mirror = parameter.Reg
		}
		if i < len(node.Arguments) && node.Arguments[i] != nil {
			v, isVariable := node.Arguments[i].(*syntax.Variable)
			if isVariable && parameter.Pointer != 0 {
				c.lend(v, &loan)
			} else {
				plan.Sources[parameter.Reg-vm.FirstLocal] = c.argument(parameter.Reg, node.Arguments[i], node.Arguments[i+1:])
			}
			if copied := parameter.Pointer == 0 || loan.Mirror != 0; copied && isVariable && r.loud && c.unit != c.main {
				c.sharing.wanted = true
			}
		}
		if parameter.Pointer != 0 {
			loan.To = vm.Reg(parameter.Pointer)
			plan.Loans = append(plan.Loans, loan)
		}
	}
	c.emit(vm.Instr{Op: vm.OpCall, A: to}.WithBC(uint32(c.addCallSite(site))))
}

// argument evaluates what is passed by value to a local.
func (c *Compiler) argument(local vm.Reg, e syntax.Expr, later []syntax.Expr) vm.Reg {
	from := c.valueBefore(e, later...)
	if overwritten := from >= vm.FirstLocal && from < local; overwritten {
		return c.inTemp(evaluated{reg: from, kind: e.Type()})
	}
	return from
}

// lend locates what is passed by reference.
func (c *Compiler) lend(v *syntax.Variable, loan *vm.Loan) {
	reg, fixed := c.register(v)
	if !fixed {
		reg = c.pointerTo(v)
	}
	loan.From, loan.Indirect, loan.Moves = reg, !fixed, v.Subscripts == nil
}

func checkCall(r *routine, node *syntax.Call) error {
	if r == nil {
		return fmt.Errorf("cannot call %s, because its definition has an error", node.Name.Text)
	}
	if len(node.Arguments) > len(r.Parameters) {
		return fmt.Errorf("too many arguments: %s takes %d", node.Name.Text, len(r.Parameters))
	}
	for i, e := range node.Arguments {
		if name := r.Parameters[i]; e != nil && e.Type() != name.Type {
			return fmt.Errorf("incompatible arguments: %s wants %s for %s", node.Name.Text, [...]string{"a number", "a string"}[name.Type], name.Text)
		}
	}
	return nil
}
