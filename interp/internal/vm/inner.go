package vm

import "math"

// undone is why the inner loop stopped.
type undone uint8

const (
	toStep   undone = iota // the instruction before m.pc needs more
	toJump                 // it is a jump to take, and an event needs attention
	toAttend               // an event needs attention
)

// inner runs the usual cases of the common instructions.
//
// It makes no calls, which lets the compiler keep its state in the processor's
// registers. Each conversion to float32 stops a multiply and an add from being
// fused on arm64, where that would change the last digit.
func (m *Machine) inner(next *Instr) undone {
	memory := m.Memory
	r, events := &memory.registers, m.events
	for {
		in := next
		switch next = in.following(); in.Op {
		case OpNone, math.MaxUint8:
			// With cases for these, the jump table needs no subtraction and no check.
		case OpMove:
			r.copy(in.A, in.B)
			continue
		case OpLoad:
			r.set(in.A, *memory.Numbers.pointers[in.K])
			continue
		case OpStore:
			*memory.Numbers.pointers[in.K] = r.value[in.A]
			continue
		case OpMirror:
			*memory.Numbers.pointers[in.K] = r.value[in.B]
			r.copy(in.A, in.B)
			continue
		case OpAddress:
			if Type(in.C) == Number {
				memory.Numbers.pointers[in.A] = &r.value[in.B]
				continue
			}
		case OpAlias:
			if Type(in.C) == Number {
				memory.Numbers.pointers[in.A] = memory.Numbers.pointers[in.K]
				continue
			}

		case OpAdd:
			r.value[in.A], r.guess[in.A] = r.value[in.B]+r.value[in.C], r.guess[in.B]+r.guess[in.C]
			continue
		case OpSubtract:
			r.value[in.A], r.guess[in.A] = r.value[in.B]-r.value[in.C], r.guess[in.B]-r.guess[in.C]
			continue
		case OpMultiply:
			r.value[in.A], r.guess[in.A] = float32(r.value[in.B]*r.value[in.C]), r.guess[in.B]*r.guess[in.C]
			continue
		case OpDivide:
			if divisor := r.value[in.C]; divisor != 0 {
				r.set(in.A, r.value[in.B]/divisor)
				continue
			}
		case OpScale:
			r.set(in.A, float32(r.value[in.B]*r.value[in.C]))
			continue
		case OpMultiplyAdd:
			r.value[in.A], r.guess[in.A] = float32(r.value[in.B]*r.value[in.C])+r.value[in.D], r.guess[in.B]*r.guess[in.C]+r.guess[in.D]
			continue
		case OpMultiplySub:
			r.value[in.A], r.guess[in.A] = float32(r.value[in.B]*r.value[in.C])-r.value[in.D], r.guess[in.B]*r.guess[in.C]-r.guess[in.D]
			continue
		case OpSubMultiply:
			r.value[in.A], r.guess[in.A] = r.value[in.D]-float32(r.value[in.B]*r.value[in.C]), r.guess[in.D]-r.guess[in.B]*r.guess[in.C]
			continue
		case OpAddAdd:
			r.value[in.A], r.guess[in.A] = r.value[in.B]+r.value[in.C]+r.value[in.D], r.guess[in.B]+r.guess[in.C]+r.guess[in.D]
			continue
		case OpPower:
			if exponent := r.value[in.C]; isSmallPower(exponent) {
				if x := smallPower(r.value[in.B], exponent); x >= -math.MaxFloat32 && x <= math.MaxFloat32 {
					r.set(in.A, float32(x))
					continue
				}
			}
		case OpQuotient:
			if x, y, ok := r.wholePair(in.B, in.C); ok && y > 0 {
				r.setWhole(in.A, x/y)
				continue
			}
			goto guessAgain
		case OpModulo:
			if x, y, ok := r.wholePair(in.B, in.C); ok && y > 0 {
				r.setWhole(in.A, x%y)
				continue
			}
			goto guessAgain
		case OpAnd:
			if x, y, ok := r.wholePair(in.B, in.C); ok {
				r.setWhole(in.A, x&y)
				continue
			}
			goto guessAgain
		case OpOr:
			if x, y, ok := r.wholePair(in.B, in.C); ok {
				r.setWhole(in.A, x|y)
				continue
			}
			goto guessAgain
		case OpXor:
			if x, y, ok := r.wholePair(in.B, in.C); ok {
				r.setWhole(in.A, x^y)
				continue
			}
			goto guessAgain
		case OpAndConstant:
			if x, ok := r.whole(in.B); ok {
				r.setWhole(in.A, x&in.K)
				continue
			}
			goto guessAgain
		case OpXorConstant:
			if x, ok := r.whole(in.B); ok {
				r.setWhole(in.A, x^in.K)
				continue
			}
			goto guessAgain
		case OpShift:
			if x, ok := r.whole(in.B); ok && x >= 0 {
				r.setWhole(in.A, x>>(in.D&31))
				continue
			}
			goto guessAgain
		case OpEqual:
			r.setWhole(in.A, truth(r.value[in.B] == r.value[in.C]))
			continue
		case OpNotEqual:
			r.setWhole(in.A, truth(r.value[in.B] != r.value[in.C]))
			continue
		case OpLess:
			r.setWhole(in.A, truth(r.value[in.B] < r.value[in.C]))
			continue
		case OpLessEqual:
			r.setWhole(in.A, truth(r.value[in.B] <= r.value[in.C]))
			continue
		case OpNegate:
			r.value[in.A], r.guess[in.A] = -r.value[in.B], -r.guess[in.B]
			continue
		case OpNot:
			r.setWhole(in.A, truth(r.value[in.B] == 0))
			continue
		case OpAbs:
			r.set(in.A, math.Float32frombits(math.Float32bits(r.value[in.B])&^(1<<31)))
			continue
		case OpFloor:
			x := r.value[in.B]
			switch n := int32(x); {
			case !mayHaveFraction(x):
				r.set(in.A, x)
			case float32(n) > x:
				r.setWhole(in.A, n-1)
			default:
				r.setWhole(in.A, n)
			}
			continue
		case OpTruncate:
			r.set(in.A, truncate(r.value[in.B]))
			continue
		case OpSign:
			r.setWhole(in.A, truth(r.value[in.B] > 0)-truth(r.value[in.B] < 0))
			continue
		case OpSqrt:
			if x := r.value[in.B]; x >= 0 {
				r.set(in.A, float32(math.Sqrt(float64(x))))
				continue
			}
		case OpRandom:
			r.value[in.A] = m.random()
			continue

		case OpMoveString:
			memory.texts[in.A] = memory.texts[in.B]
			continue
		case OpLoadString:
			memory.texts[in.A] = *memory.Strings.pointers[in.K]
			continue
		case OpStoreString:
			*memory.Strings.pointers[in.K] = memory.texts[in.A]
			continue
		case OpChr:
			if n, ok := r.count(in.B); ok {
				memory.texts[in.A] = characters[n : n+1]
				continue
			}
			goto guessAgain
		case OpLeft:
			if n, ok := r.count(in.C); ok {
				s := memory.texts[in.B]
				memory.texts[in.A] = s[:min(n, len(s))]
				continue
			}
			goto guessAgain
		case OpRight:
			if n, ok := r.count(in.C); ok {
				s := memory.texts[in.B]
				memory.texts[in.A] = s[max(0, len(s)-n):]
				continue
			}
			goto guessAgain
		case OpMid:
			if from, ok := r.count(in.C); ok && from > 0 {
				if n, ok := r.count(in.D); ok {
					s := memory.texts[in.B]
					s = s[min(from-1, len(s)):]
					memory.texts[in.A] = s[:min(n, len(s))]
					continue
				}
			}
			goto guessAgain
		case OpCompare:
			if sign, ok := compareStarts(memory.texts[in.B], memory.texts[in.C]); ok {
				r.setWhole(in.A, among(sign, in.D))
				continue
			}
		case OpJumpSame, OpJumpDifferent:
			if same, ok := sameEnds(memory.texts[in.A], memory.texts[in.B]); ok {
				if same == (in.Op == OpJumpSame) {
					goto jump
				}
				continue
			}
		case OpGetString:
			a := &memory.arrays[in.K]
			if i, ok := a.index(r.whole(in.B)); ok && i < uint(len(a.stringVector)) {
				memory.texts[in.A] = a.stringVector[i]
				continue
			}
			goto guessAgain
		case OpSetString:
			a, s := &memory.arrays[in.K], memory.texts[in.A]
			if i, ok := a.index(r.whole(in.B)); ok && i < uint(len(a.stringVector)) && len(s) <= a.length {
				a.stringVector[i] = s
				continue
			}
			goto guessAgain
		case OpGetString2, OpSetString2:
			a := &memory.arrays[in.K]
			if i, ok := a.index(r.whole(in.B)); ok && i < a.rows {
				if j, ok := a.index(r.whole(in.C)); ok && j < a.columns {
					element, s := &a.strings[i*a.columns+j], &memory.texts[in.A]
					if in.Op == OpGetString2 {
						*s = *element
						continue
					} else if len(*s) <= a.length {
						*element = *s
						continue
					}
				}
			}
			goto guessAgain
		case OpLength:
			r.setWhole(in.A, int32(len(memory.texts[in.B])))
			continue
		case OpAsc:
			if s := memory.texts[in.B]; s != "" {
				r.setWhole(in.A, int32(s[0]))
			} else {
				r.setWhole(in.A, 0)
			}
			continue

		case OpGet:
			a := &memory.arrays[in.K]
			if i, ok := r.whole(in.B); ok && a.inVector(i) {
				r.set(in.A, a.vector[i])
				continue
			}
			goto guessAgain
		case OpGetSum:
			a := &memory.arrays[in.K]
			if i, ok := r.wholeSum(in.B, in.C); ok && a.inVector(i) {
				r.set(in.A, a.vector[i])
				continue
			}
			goto guessAgain
		case OpSet:
			a := &memory.arrays[in.K]
			if i, ok := r.whole(in.B); ok && a.inVector(i) {
				a.vector[i] = r.value[in.A]
				continue
			}
			goto guessAgain
		case OpSetSum:
			a := &memory.arrays[in.K]
			if i, ok := r.wholeSum(in.B, in.C); ok && a.inVector(i) {
				a.vector[i] = r.value[in.A]
				continue
			}
			goto guessAgain
		case OpGet2:
			a := &memory.arrays[in.K]
			if i, ok := a.index(r.whole(in.B)); ok && i < a.rows {
				if j, ok := a.index(r.whole(in.C)); ok && j < a.columns {
					r.set(in.A, a.numbers[i*a.columns+j])
					continue
				}
			}
			goto guessAgain
		case OpSet2:
			a := &memory.arrays[in.K]
			if i, ok := a.index(r.whole(in.B)); ok && i < a.rows {
				if j, ok := a.index(r.whole(in.C)); ok && j < a.columns {
					a.numbers[i*a.columns+j] = r.value[in.A]
					continue
				}
			}
			goto guessAgain
		case OpGet3, OpSet3:
			a := &memory.arrays[in.K]
			if i, ok := a.index(r.whole(in.B)); ok && i < a.cube[0] {
				if j, ok := a.index(r.whole(in.C)); ok && j < a.cube[1] {
					if k, ok := a.index(r.whole(in.D)); ok && k < a.cube[2] {
						if element := &a.numbers[(i*a.cube[1]+j)*a.cube[2]+k]; in.Op == OpGet3 {
							r.set(in.A, *element)
						} else {
							*element = r.value[in.A]
						}
						continue
					}
				}
			}
			goto guessAgain
		case OpElement:
			if a := &memory.arrays[in.K]; len(a.sizes) == int(in.C) {
				var offset uint
				for d, size := range a.sizes {
					i, ok := a.index(r.whole(in.B + Reg(d)))
					if !ok || i >= uint(size) {
						goto guessAgain
					}
					offset = offset*uint(size) + i
				}
				if a.kind == Number {
					memory.Numbers.pointers[in.A] = &a.numbers[offset]
				} else {
					memory.Strings.pointers[in.A] = &a.strings[offset]
				}
				continue
			}
		case OpRestore:
			m.datum = int(in.K)
			continue
		case OpRead:
			if data := m.program.Data; m.datum < len(data) && data[m.datum].Entry == NoAddress {
				r.set(in.A, data[m.datum].Value)
				m.datum++
				m.idle.effects++
				continue
			}

		case OpOn:
			if n, ok := r.count(in.A); ok && n > 0 && n <= int(in.B) {
				next = &m.code[int(m.addressOf(next))+n-1]
				continue
			}
			goto guessAgain
		case OpGoto, OpGosubLine:
			line, ok := r.whole(in.A)
			if !ok {
				goto guessAgain
			}
			if known := m.lines.placeOf(line); known.first != nil && known.line == line && !events.Attention() {
				if in.Op == OpGoto || m.quickGosub(m.addressOf(next)+int32(in.B)) {
					next = known.first
					continue
				}
			}
		case OpJump:
			goto jump
		case OpJumpEqual:
			if r.value[in.A] == r.value[in.B] {
				goto jump
			}
			continue
		case OpJumpNotEqual:
			if r.value[in.A] != r.value[in.B] {
				goto jump
			}
			continue
		case OpJumpLess:
			if r.value[in.A] < r.value[in.B] {
				goto jump
			}
			continue
		case OpJumpLessEqual:
			if r.value[in.A] <= r.value[in.B] {
				goto jump
			}
			continue
		case OpJumpAnd, OpJumpNotAnd:
			if x, y, ok := r.wholePair(in.A, in.B); ok {
				if (x&y != 0) == (in.Op == OpJumpAnd) {
					goto jump
				}
				continue
			}
			goto guessAgain
		case OpJumpNoBits:
			if x, ok := r.whole(in.A); ok {
				if x&int32(in.D) == 0 {
					goto jump
				}
				continue
			}
			goto guessAgain
		case OpJumpNotLess:
			if r.value[in.A] < r.value[in.B] {
				continue
			}
			goto jump
		case OpJumpNotLessEqual:
			if r.value[in.A] <= r.value[in.B] {
				continue
			}
			goto jump

		case OpFor:
			// A loop that a GOTO has left is mostly the newest still, and its place will do.
			counter, n := &r.value[in.A], len(m.loops)
			if i := m.findLoop(counter); i == n-1 {
				n--
				m.setLoops(m.loops[:n])
			} else if i >= 0 {
				break
			}
			if n < cap(m.loops) {
				loop := &m.loops[:n+1][n]
				loop.counter, loop.first, loop.body, loop.exit, loop.depth = counter, next, m.addressOf(next), in.K, m.depth
				if loop.runTo(r.value[in.B], r.value[in.C]); loop.includes(*counter) {
					m.loops, m.loop, m.loopDepth = m.loops[:n+1], loop, m.depth
					continue
				}
			}
		case OpNext:
			if loop := m.loop; loop.counter == &r.value[in.A] {
				x, guess := r.value[in.A]+loop.step, r.guess[in.A]+loop.stepGuess
				if sooner := float32(guess); sooner == x {
					// Now this pass does not wait for the float of the last one.
					x = sooner
				}
				r.value[in.A], r.guess[in.A] = x, guess
				if !loop.includes(x) {
					m.setLoops(m.loops[:len(m.loops)-1])
					continue
				}
				if events.Attention() {
					m.pc = loop.body
					return toAttend
				}
				next = loop.first
				continue
			}
			// A GOTO may have left an inner loop.
			if i := m.findLoop(&r.value[in.A]); i >= 0 && !events.Attention() {
				if loop := &m.loops[i]; loop.includes(r.value[in.A] + loop.step) {
					r.set(in.A, r.value[in.A]+loop.step)
					next = loop.first
					continue
				}
			}
		case OpExitFor:
			if loop := m.loop; loop.depth == m.depth && loop.exit != NoAddress {
				next = &m.code[loop.exit]
				m.setLoops(m.loops[:len(m.loops)-1])
				continue
			}
		case OpDo:
			if n := len(m.dos); n < cap(m.dos) && m.findDo(in) < 0 {
				m.dos, m.loopDepth = m.dos[:n+1], m.depth
				m.dos[n] = doLoop{identity: in.bc(), exit: in.K, depth: m.depth}
				continue
			}
		case OpEndDo:
			if i := m.findDo(in); i >= 0 {
				m.dos = m.dos[:i]
			}
			continue
		case OpExitDo:
			if loop := m.do(); loop.depth == m.depth {
				next, m.dos = &m.code[loop.exit], m.dos[:len(m.dos)-1]
				continue
			}

		case OpGosub:
			if m.quickGosub(m.addressOf(next) + int32(in.B)) {
				goto jump
			}
		case OpCall:
			if n := len(m.returns); in.K != 0 && n < cap(m.returns) && m.hiding == 0 && m.stringLocals <= maxActiveLocals-plainStrings {
				site := m.program.Calls[in.bc()]
				m.returns = m.returns[:n+1]
				point, plan := m.returns[n], &site.Banks[Number]
				point.address, point.bindings, point.kind = m.addressOf(next), 0, fromPlainCall
				point.result, point.site = in.A, site
				next = &m.code[in.K]
				m.depth++
				point.plain.passLocals(plan.Sources, r)
				point.plain.keepLive(plan.Live, r)
				if point.plain.more = site.more; site.more {
					// This repeats the last loop of Bank.enter, which is too large to inline.
					for i := range plan.Loans {
						loan := &plan.Loans[i]
						variable := memory.Numbers.lent(loan.From, loan.Indirect)
						if local := placeAfter(&r.value[FirstLocal], variable); local < uint(len(plan.Sources)) && loan.Moves {
							variable = &point.plain.locals[local]
						}
						pointer := &memory.Numbers.pointers[loan.To]
						point.plain.pointers[i], *pointer = *pointer, variable
					}
					m.stringLocals += len(site.Banks[String].Sources)
					point.plain.passStrings(&site.Banks[String], &memory.texts)
				}
				if events.Attention() {
					m.pc = m.addressOf(next)
					return toAttend
				}
				continue
			}
		case OpReturn:
			if n := len(m.returns) - 1; n >= 0 && m.hiding == 0 && m.returns[n].bindings == 0 {
				switch point := m.returns[n]; point.kind {
				case fromPlainCall:
					m.returns, next = m.returns[:n], &m.code[point.address]
					if m.depth--; m.depth < m.loopDepth {
						m.abandonLoops()
					}
					value, guess := r.value[FirstLocal], r.guess[FirstLocal]
					point.plain.restoreLocals(r)
					point.plain.restoreLive(r)
					if point.plain.more {
						site, s := point.site, &memory.texts
						memory.Numbers.takeBack(&site.Banks[Number], point.plain.pointers[:])
						text := s[FirstLocal]
						m.stringLocals -= len(site.Banks[String].Sources)
						point.plain.restoreStrings(&site.Banks[String], s)
						if site.Result == String {
							s[point.result] = text
							continue
						}
					}
					r.value[point.result], r.guess[point.result] = value, guess
					continue
				case fromGosub:
					m.returns, next = m.returns[:n], &m.code[point.address]
					continue
				}
			}
			// The scope's numbers can end here, one at a time.
			if scope := m.scope(); len(scope) > 0 && scope[len(scope)-1].slot.isNumber() && m.newestReturn().kind != fromInterrupt {
				b := &scope[len(scope)-1]
				memory.Numbers.pointers[b.slot.index] = b.number
				m.bindings = m.bindings[:len(m.bindings)-1]
				m.newestReturn().bindings--
				m.hiding--
				next = in
				continue
			}
		case OpLocal:
			slot, n := bindingSlot{index: in.K}, len(m.bindings)
			if Type(in.C) == Number && n < cap(m.bindings) && len(m.returns) > 0 && !binds(m.scope(), slot) {
				// Only step makes a spare, and only within the limit.
				if b := &m.bindings[:n+1][n]; b.spareNumber != nil {
					pointer := &memory.Numbers.pointers[in.K]
					b.slot, b.private, b.number, *pointer, *b.spareNumber = slot, false, *pointer, b.spareNumber, 0
					m.bindings = m.bindings[:n+1]
					m.newestReturn().bindings++
					m.hiding++
					continue
				}
			}
		}
		m.pc = m.addressOf(next)
		return toStep

	guessAgain:
		if r.guessAgain(in.A)|r.guessAgain(in.B)|r.guessAgain(in.C)|r.guessAgain(in.D) != 0 {
			// The wrong guess may come from a variable that no instruction checks, so each takes its turn.
			if m.nextGuess--; m.nextGuess < firstVariable {
				m.nextGuess = memory.Numbers.variablesEnd
			}
			r.guessAgain(Reg(m.nextGuess))
			next = in
			continue
		}
		m.pc = m.addressOf(next)
		return toStep

	jump:
		if events.Attention() {
			m.pc = m.addressOf(next)
			return toJump
		}
		next = &m.code[in.K]
	}
}
