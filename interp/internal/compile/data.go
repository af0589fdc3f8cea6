package compile

import (
	"slices"

	"github.com/hostmite/hostmite/interp/internal/syntax"
	"github.com/hostmite/hostmite/interp/internal/vm"
)

// dataAt gives the program's own DATA statement at an index, if there is one.
func (c *Compiler) dataAt(i int) (*syntax.Data, bool) {
	s := &c.unit.statements[i]
	data, ok := s.Node.(*syntax.Data)
	return data, ok && c.unit == c.main && s.line.Library == ""
}

// countData notes where each DATA statement's items will start, for RESTORE.
func (c *Compiler) countData() {
	count := 0
	for i := range c.unit.statements {
		if data, ok := c.dataAt(i); ok {
			c.unit.firstDatum = append(c.unit.firstDatum, [2]int{i, count})
			count += len(data.Items)
		}
	}
	c.unit.firstDatum = append(c.unit.firstDatum, [2]int{len(c.unit.statements), count})
}

// emitData fills the table of items. One that is not a plain number gets a
// small function, since it is evaluated only if a number is read.
func (c *Compiler) emitData() {
	c.tentative = true
	for i := range c.unit.statements {
		data, ok := c.dataAt(i)
		if !ok {
			continue
		}
		c.begin(i)
		c.locals = locals{}
		for _, item := range data.Items {
			datum := vm.Datum{Text: item.Text, Entry: vm.NoAddress}
			if constant, ok := item.Value.(syntax.Number); ok {
				datum.Value = float32(constant)
			} else {
				datum.Entry = c.here()
				c.place(item.Column)
				c.evaluate(vm.FirstLocal, item.Value)
				c.emit(vm.Instr{Op: vm.OpReturn})
			}
			c.Program.Data = append(c.Program.Data, datum)
		}
	}
	c.tentative = false
}

// read locates all its variables before it assigns any.
func (c *Compiler) read(node *syntax.Read) {
	pointers := make([]vm.Reg, len(node.Variables))
	for i, v := range node.Variables {
		if v.Subscripts != nil {
			pointers[i] = c.pointerTo(v)
		}
	}
	for i, v := range node.Variables {
		item := evaluated{reg: c.temps.regs[v.Type()], kind: v.Type()}
		if reg, fixed := c.register(v); fixed {
			item.reg = reg
		}
		if v.Type() == vm.String {
			c.emit(vm.Instr{Op: vm.OpReadString, A: item.reg})
		} else {
			site := c.newCallSite(&vm.Routine{}, [2]int{vm.Number: 1})
			c.emit(vm.Instr{Op: vm.OpRead, A: item.reg, K: c.addCallSite(site)})
		}
		if v.Subscripts == nil {
			c.assign(v, item)
		} else {
			c.store(v, int32(pointers[i]), item)
		}
	}
}

func (c *Compiler) restore(node *syntax.Restore) {
	first := 0
	if node.Target != nil {
		at, err := c.resolve(node.Target)
		if err != nil {
			c.fail(node.Target.Column, err)
			return
		}
		i, _ := slices.BinarySearchFunc(c.main.firstDatum, at, func(entry [2]int, at int) int { return entry[0] - at })
		first = c.main.firstDatum[i][1]
	}
	c.emit(vm.Instr{Op: vm.OpRestore, K: int32(first)})
}
