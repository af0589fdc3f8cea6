package interp_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hostmite/hostmite/hal"
)

var seeds = flag.Uint64("seeds", 500, "how many random programs each property tries")

func TestMachineAgreesWithPlainEvaluator(t *testing.T) {
	t.Parallel()
	var finished, failed uint64
	config := virtual(t, hal.Host)
	for seed := range *seeds {
		text, main := (&author{Rand: rand.New(rand.NewPCG(seed, 0))}).program()
		p := plain{globals: scope{}}
		failure := p.run(main)
		if failure == errTooSlow || hasLongLine(text) {
			continue
		}
		// Virtual time is compiled into each statement, so the code differs.
		config.VirtualTime = seed%4 == 0
		printed, message, _ := strings.Cut(runProgram(t, config, text, ""), "Error line")
		if got, want := asExactNumbers(printed), strings.Join(p.printed, " "); got != want {
			t.Fatalf("seed %d printed\n%s %s\nnot\n%s %s\nfrom\n%s", seed, got, message, want, failure, text)
		}
		if (failure == "") != (message == "") || !strings.Contains(strings.ToLower(message), string(failure)) {
			t.Fatalf("seed %d ended with %q, not %q\n%s", seed, message, failure, text)
		}
		if failure == "" {
			finished++
		} else {
			failed++
		}
	}
	if finished < *seeds/3 || failed < *seeds/50 {
		t.Errorf("of %d programs, %d finished and %d failed: too few to show much", *seeds, finished, failed)
	}
}

func hasLongLine(text string) bool {
	return slices.ContainsFunc(strings.Split(text, "\n"), func(line string) bool { return len(line) > 255 })
}

// asExactNumbers respells each printed number as [exact] does. Strings are in brackets.
func asExactNumbers(printed string) string {
	lines := strings.Fields(printed)
	for i, line := range lines {
		if x, err := strconv.ParseFloat(line, 32); err == nil {
			lines[i] = exact(float32(x))
		}
	}
	return strings.Join(lines, " ")
}

func exact(x float32) string {
	if x == 0 {
		return "0" // BASIC hides the sign of a zero.
	}
	return fmt.Sprint(x)
}

type statement struct {
	text string
	run  func(*plain) exit
}

// exit is an EXIT statement on its way out, or "".
type exit string

func simple(text string, run func(*plain)) statement {
	return statement{text, func(p *plain) exit { run(p); return "" }}
}

func sequence(list ...statement) statement {
	var texts []string
	for _, s := range list {
		texts = append(texts, s.text)
	}
	return statement{strings.Join(texts, "\n"), func(p *plain) exit {
		for _, s := range list {
			if p.steps++; p.steps > 20_000 {
				panic(errTooSlow)
			}
			if leaving := s.run(p); leaving != "" {
				return leaving
			}
		}
		return ""
	}}
}

func assign(to, e expression) statement {
	return simple(to.text+" = "+e.text, func(p *plain) {
		place := to.place(p)
		result := e.value(p)
		*p.find(place) = result
	})
}

func show(e expression) statement {
	return simple(`PRINT FORMAT$(`+e.text+`, "%.9g")`, func(p *plain) { p.printed = append(p.printed, exact(e.number(p))) })
}

func showText(e expression) statement {
	return simple(`PRINT "["; `+e.text+`; "]"`, func(p *plain) { p.printed = append(p.printed, "["+e.value(p).text+"]") })
}

func choose(condition expression, then, otherwise statement) func(*plain) exit {
	return func(p *plain) exit {
		if condition.number(p) != 0 {
			return then.run(p)
		}
		return otherwise.run(p)
	}
}

func when(condition expression, then statement) statement {
	return statement{"IF " + condition.text + " THEN " + then.text, choose(condition, then, sequence())}
}

func (a *author) program() (text string, main statement) {
	globals := []string{"A", "B", "C", "D"}
	var routines []string
	for i := range a.IntN(4) {
		routines = append(routines, a.define(fmt.Sprint("Part", i), globals))
	}
	a.inside, a.exits, a.writable, a.readable = nil, nil, globals, globals
	var list []statement
	for _, name := range globals {
		list = append(list, assign(named(name), a.number(1)))
	}
	list = append(list, a.block(3), a.block(3), a.block(2), showText(named("S$")))
	for _, name := range globals {
		list = append(list, show(named(name)))
	}
	main = sequence(list...)
	return fmt.Sprintf("DIM V(%[1]d), M(%[1]d, %[1]d), Q(%[1]d, 2, %[1]d), W$(%[1]d), G$(%[1]d, 2)\n%s\nEND\n%s", arrayTop, main.text, strings.Join(routines, "\n")), main
}

func (a *author) block(depth int) statement {
	list := make([]statement, 1+a.IntN(4))
	for i := range list {
		list[i] = a.statement(depth)
	}
	return sequence(list...)
}

func (a *author) statement(depth int) statement {
	switch kind := a.IntN(9); {
	case kind == 0:
		return when(a.condition(2), a.action())
	case kind == 1 && len(a.exits) > 0:
		leaving := pick(a, a.exits...)
		return when(a.condition(2), statement{string(leaving), func(*plain) exit { return leaving }})
	case kind > 5 || depth == 0:
		return a.action()
	case kind <= 2:
		condition, then, otherwise := a.condition(3), a.block(depth-1), a.block(depth-1)
		return statement{"IF " + condition.text + " THEN\n" + then.text + "\nELSE\n" + otherwise.text + "\nENDIF", choose(condition, then, otherwise)}
	case kind == 3:
		return a.doLoop(depth)
	}
	return a.forLoop(depth)
}

// action is a statement of one line. Only the main program prints, so that a
// PRINT is never cut in two.
func (a *author) action() statement {
	switch kind := a.IntN(10); {
	case kind == 0:
		return assign(a.textPlace(1), a.text(2))
	case kind == 1 && len(a.subs) > 0:
		e := a.call(pick(a, a.subs...), 1)
		return simple(e.text, func(p *plain) { e.value(p) })
	case kind == 2 && a.inside == nil:
		return showText(named(pick(a, "S$", "T$")))
	case kind <= 4 && a.inside == nil:
		return show(a.number(3))
	case kind <= 6:
		return assign(a.target(1), modulo.of(a.number(3), literal(97)))
	}
	return assign(a.target(1), a.number(3))
}

// loopBody gives the body a new counter, and one more way out.
func (a *author) loopBody(depth int, leaving exit) (counter expression, body statement) {
	name := fmt.Sprint("K", a.counters)
	readable, exits := a.readable, a.exits
	a.counters++
	// EXIT FOR and EXIT DO leave the other kind of loop active, so only the innermost is left.
	a.readable, a.exits = slices.Concat(readable, []string{name}), []exit{leaving}
	if a.inside != nil {
		a.exits = append(a.exits, exit("EXIT "+a.inside.kind))
	}
	body = a.block(depth - 1)
	a.readable, a.exits = readable, exits
	a.counters--
	return named(name), body
}

func (e exit) beyond(loop exit) exit {
	if e == loop {
		return ""
	}
	return e
}

func (a *author) forLoop(depth int) statement {
	first, limit, step := a.small(1), a.small(1), pick[float32](a, 1, 1, 2, -1, 0.7, -0.5)
	counter, body := a.loopBody(depth, "EXIT FOR")
	text := fmt.Sprintf("FOR %s = %s TO %s STEP %v\n%s\nNEXT %s", counter.text, first.text, limit.text, step, body.text, pick(a, "", counter.text))
	return statement{text, func(p *plain) exit {
		k := p.find(counter.place(p))
		k.number = first.number(p)
		for end := limit.number(p); step > 0 && k.number <= end || step < 0 && k.number >= end; k.number += step {
			if leaving := body.run(p); leaving != "" {
				return leaving.beyond("EXIT FOR")
			}
		}
		return ""
	}}
}

func (a *author) doLoop(depth int) statement {
	condition, testsFirst := a.condition(2), a.IntN(2) == 0
	counter, body := a.loopBody(depth, "EXIT DO")
	body = sequence(assign(counter, plus.of(counter, literal(1))), body)
	and, less := logicalOnes[0], comparisons[2]
	goOn := and.of(less.of(counter, literal(4)), condition)
	text := "DO\n" + body.text + "\nLOOP WHILE " + goOn.text
	if testsFirst {
		text = "DO WHILE " + goOn.text + "\n" + body.text + "\nLOOP"
	}
	return sequence(assign(counter, literal(0)), statement{text, func(p *plain) exit {
		for again := !testsFirst || goOn.number(p) != 0; again; again = goOn.number(p) != 0 {
			if leaving := body.run(p); leaving != "" {
				return leaving.beyond("EXIT DO")
			}
		}
		return ""
	}})
}

// routine is a SUB or a FUNCTION of N, X and Y, which may call itself N deep.
type routine struct {
	kind, name string
	body       statement
	// hidesV says that it has an array V of its own.
	hidesV bool
	// hidesT is likewise for T$.
	hidesT bool
}

func (r *routine) call(arguments ...expression) expression {
	list := arguments[0].text + ", " + arguments[1].text + ", " + arguments[2].text
	text := r.name + " " + list
	if r.kind == "FUNCTION" {
		text = r.name + "(" + list + ")"
	}
	return numeric(text, primaryLevel, func(p *plain) float32 {
		locals := scope{r.name: {}, "L": {}, "K0": {}, "K1": {}}
		if r.hidesT {
			locals["T$"] = new(value)
		}
		for i := 0; r.hidesV && i <= arrayTop; i++ {
			locals[fmt.Sprint("V ", i)] = new(value)
		}
		for i, name := range []string{"N", "X", "Y"} {
			if e := arguments[i]; e.place != nil {
				locals[name] = p.find(e.place(p))
			} else {
				locals[name] = new(e.value(p))
			}
		}
		callers := p.locals
		p.locals = locals
		r.body.run(p)
		p.locals = callers
		return locals[r.name].number
	})
}

func (a *author) define(name string, globals []string) string {
	r := &routine{kind: pick(a, "SUB", "FUNCTION", "FUNCTION"), name: name, hidesV: a.IntN(3) == 0, hidesT: a.IntN(3) == 0}
	a.inside, a.exits = r, []exit{exit("EXIT " + r.kind)}
	// A routine that changes nothing of its caller's takes the machine's quicker path.
	a.writable = pick(a, []string{"L"}, []string{"L", "A"}, []string{"L", "X"}, []string{"L", "X", "Y"}, []string{"L", "X", "Y", "B"})
	a.readable = slices.Concat(globals, []string{"N", "X", "Y", "L"})
	functions, subs := a.functions, a.subs
	// So does one that calls no other.
	if a.IntN(2) == 0 {
		a.functions, a.subs = nil, nil
		r.body = a.block(2)
	} else {
		r.body = sequence(a.block(2), when(named("N"), a.recursion(r)), a.block(0))
	}
	if r.kind == "FUNCTION" {
		r.body = sequence(r.body, assign(named(name), a.number(2)))
		functions = append(functions, r)
	} else {
		subs = append(subs, r)
	}
	a.functions, a.subs = functions, subs
	locals := "L, K0, K1"
	if r.hidesT {
		locals += ", T$"
	}
	if r.hidesV {
		locals += fmt.Sprintf(", V(%d)", arrayTop)
	}
	return fmt.Sprintf("%s %s(N, X, Y)\nLOCAL %s\n%s\nEND %[1]s", r.kind, name, locals, r.body.text)
}

func (a *author) recursion(r *routine) statement {
	again := r.call(minus.of(named("N"), literal(1)), pick(a, a.target(0), named("Y")), pick(a, named("X"), plus.of(named("Y"), named("L"))))
	if r.kind == "FUNCTION" {
		return assign(named("L"), plus.of(a.number(1), again))
	}
	return simple(again.text, func(p *plain) { again.value(p) })
}
