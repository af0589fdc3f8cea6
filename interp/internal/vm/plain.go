package vm

// A plain call is one that the inner loop can make. It passes no string by
// reference, and sets aside no more than these.
const plainLocals, plainLive, plainPointers, plainStrings = 16, 4, 4, 4

type plainFrame struct {
	// These repeat the CallSite, which is too many loads away for a return.
	localCount, liveCount uint8
	more                  bool

	locals   [plainLocals]float32
	live     [plainLive]float32
	pointers [plainPointers]*float32
	strings  [plainStrings]string // locals, then temporaries
}

func (s *CallSite) isPlain() bool {
	numbers, strings := &s.Banks[Number], &s.Banks[String]
	return len(numbers.Sources) <= plainLocals && numbers.Live <= plainLive && len(numbers.Loans) <= plainPointers &&
		len(strings.Sources)+strings.Live <= plainStrings && len(strings.Loans) == 0
}

// The rest are the inner loop's enter and leave, in parts that Go will inline.

func (f *plainFrame) passLocals(sources []Reg, r *registers) {
	f.localCount = uint8(len(sources))
	for i := range f.locals[:len(sources)] {
		from := sources[i]
		f.locals[i], r.value[FirstLocal+i], r.guess[FirstLocal+i] = r.value[FirstLocal+i], r.value[from], r.guess[from]
	}
}

func (f *plainFrame) keepLive(count int, r *registers) {
	f.liveCount = uint8(count)
	for i := range f.live[:count] {
		f.live[i] = r.value[i]
	}
}

func (f *plainFrame) restoreLocals(r *registers) {
	for i, x := range f.locals[:f.localCount] {
		r.value[FirstLocal+i], r.guess[FirstLocal+i] = x, int32(x)
	}
}

func (f *plainFrame) restoreLive(r *registers) {
	for i, x := range f.live[:f.liveCount] {
		r.value[i], r.guess[i] = x, int32(x)
	}
}

func (f *plainFrame) passStrings(plan *CallPlan, s *[stringRegs]string) {
	for i, from := range plan.Sources {
		f.strings[i], s[FirstLocal+i] = s[FirstLocal+i], s[from]
	}
	for i := range plan.Live {
		f.strings[len(plan.Sources)+i] = s[i]
	}
}

func (f *plainFrame) restoreStrings(plan *CallPlan, s *[stringRegs]string) {
	for i := range plan.Sources {
		s[FirstLocal+i] = f.strings[i]
	}
	for i := range plan.Live {
		s[i] = f.strings[len(plan.Sources)+i]
	}
}
