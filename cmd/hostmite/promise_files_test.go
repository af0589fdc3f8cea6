//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// These tests try to break the promises that a program stays on its drives,
// that a file is replaced whole, and that a fault is an error with a name.

func countErrors(stderr string) int {
	return len(regexp.MustCompile(`(?m)^Error`).FindAllString(stderr, -1))
}

func TestProgramStaysOnItsDrives(t *testing.T) {
	dir := t.TempDir()
	const private = "10 REM private\n"
	writeIn(t, dir, "outside/P.BAS", private)
	writeIn(t, dir, "card/OK.BAS", "10 REM\n")
	for link, target := range map[string]string{"UP": "../outside", "ABS": filepath.Join(dir, "outside"), "LINK.BAS": "../outside/P.BAS"} {
		if err := os.Symlink(target, filepath.Join(dir, "card", link)); err != nil {
			t.Fatal(err)
		}
	}
	var session strings.Builder
	for _, name := range []string{
		"../outside/P.BAS", `..\outside\P.BAS`, `B:\..\outside\P.BAS`, "A:../../../../../outside/P.BAS",
		filepath.Join(dir, "outside/P.BAS"), "UP/P.BAS", "ABS/P.BAS", "LINK.BAS",
	} {
		for _, command := range []string{
			`LOAD "F": LIST`, `MERGE "F": LIST`, `OPEN "F" FOR INPUT AS #1: PRINT INPUT$(99,#1)`, `COPY "F" TO "COPY.BAS"`,
			`OPEN "F" FOR APPEND AS #2: PRINT #2,"x": CLOSE #2`, `SAVEBMP "F"`, `SAVE "F"`, `NAME "F" AS "MOVED.BAS"`, `KILL "F"`,
		} {
			fmt.Fprintf(&session, "NEW\n10 REM\n%s\n", strings.Replace(command, `"F"`, `"`+name+`"`, 1))
		}
	}
	session.WriteString("CHDIR \"..\"\nCHDIR \"UP\"\nMKDIR \"../outside/NEW\"\nLOAD \"P.BAS\"\nLIST\nPRINT \"ALIVE\"\n")
	got := runIn(t, dir, session.String(), "hostmite", "--sd", "card")
	if strings.Contains(got.stdout+got.stderr+readIn(dir, "card/COPY.BAS"), "private") || !strings.HasSuffix(got.stdout, "ALIVE\n") {
		t.Errorf("the session gave %+v", got)
	}
	if entries, _ := os.ReadDir(filepath.Join(dir, "outside")); len(entries) != 1 || readIn(dir, "outside/P.BAS") != private {
		t.Errorf("the folder outside the card was changed: %v", entries)
	}
}

func TestPokesReachNothingReal(t *testing.T) {
	session := "A$=\"intact\"\n"
	for _, high := range []string{"0", "&H40", "&HC0", "&H7FFF", "&H8000", "&H9D00", "&HA000", "&HBF88", "&HFFFF", "-1", "1E30"} {
		session += fmt.Sprintf("FOR I=0 TO 65535 STEP 251: POKE %s,I,255: X=PEEK(%[1]s,I): NEXT\n", high)
	}
	got := runIn(t, t.TempDir(), session+"PRINT A$\n", "hostmite")
	if got.stdout != "intact\n" || got.status != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestNoSocketIsOpen(t *testing.T) {
	p, _ := startBusy(t, onPipes, "30 PAUSE 1E9")
	files, err := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", p.command.Process.Pid))
	if err != nil || len(files) == 0 {
		t.Fatalf("cannot see the open files: %v", err)
	}
	for _, file := range files {
		if target, _ := os.Readlink(file); strings.HasPrefix(target, "socket:") {
			t.Errorf("%s is %s", file, target)
		}
	}
}

// withFullDisk is hostmite where no file can grow past a few hundred bytes.
func withFullDisk(args ...string) []string {
	return append([]string{"sh", "-c", `ulimit -f 1; exec hostmite "$@"`, "sh"}, args...)
}

func TestFullDiskKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	writeIn(t, dir, "card/OLD.BAS", "10 REM old\n")
	got := runIn(t, dir, longListing(100)+"SAVE \"OLD.BAS\"\nSAVE \"NEW.BAS\"\nRUN\nPRINT N\n", withFullDisk("--sd", "card")...)
	if countErrors(got.stderr) != 2 || got.stdout != " 100\n" {
		t.Errorf("got %+v", got)
	}
	if entries, _ := os.ReadDir(filepath.Join(dir, "card")); len(entries) != 1 || readIn(dir, "card/OLD.BAS") != "10 REM old\n" {
		t.Errorf("the card holds %v, and the old file %q", entries, readIn(dir, "card/OLD.BAS"))
	}
}

func TestFullDiskIsNeverSilent(t *testing.T) {
	const fill = `10 OPEN "LOG" FOR OUTPUT AS #1: FOR I=1 TO 8: PRINT #1, STRING$(200,"x"): NEXT`
	for name, c := range map[string]struct {
		program, names string
		command        []string
	}{
		"at CLOSE":   {fill + ": CLOSE #1", "LOG", withFullDisk("run", "p.bas")},
		"at END":     {fill, "LOG", withFullDisk("run", "p.bas")},
		"at the end": {fill + ": PAUSE 1E6", "LOG", withFullDisk("run", "p.bas", "--virtual-time", "--stop-after", "1s")},
		"trace":      {"SETPIN 1,8: FOR I=1 TO 9999: PIN(1)=I AND 1: NEXT", "t.vcd", withFullDisk("run", "p.bas", "--trace", "t.vcd")},
		"screenshot": {"END", "s.bmp", withFullDisk("run", "p.bas", "--screenshot", "s.bmp")},
		"sound":      {"SOUND 440,900: PAUSE 999", "s.wav", withFullDisk("run", "p.bas", "--virtual-time", "--sound", "s.wav")},
		"output":     {"DO: PRINT 1: LOOP", "standard output", []string{"sh", "-c", "exec hostmite run p.bas >/dev/full"}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			writeIn(t, dir, "p.bas", c.program)
			if got := runIn(t, dir, "", c.command...); got.status < 1 || countErrors(got.stderr) == 0 || !strings.Contains(got.stderr, c.names) {
				t.Errorf("got %+v, want an error that names %s", got, c.names)
			}
		})
	}
}

func TestKillDuringSaveLeavesAWholeFile(t *testing.T) {
	dir := t.TempDir()
	listing := longListing(2000)
	writeIn(t, dir, "P.BAS", listing)
	for range 5 {
		p := onPipes(t, dir, "--sd", ".").watched()
		p.press("LOAD \"P.BAS\"\nSAVE \"P.BAS\"\nPRINT \"SAVING\"\n" + strings.Repeat("SAVE \"P.BAS\"\n", 1000))
		p.expect("SAVING")
		p.signal(syscall.SIGKILL)
		p.ends(-1)
		compareText(t, "the file", listing, readIn(dir, "P.BAS"))
	}
}

func TestBrokenTransferKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	writeIn(t, dir, "OLD.BAS", "10 REM old\n")
	p := atPrompt(t, dir)
	p.press("XMODEM RECEIVE \"OLD.BAS\"\r")
	p.expect("OLD.BAS\"\r\n")
	// The first block, of zeros, whose CRC is zero too.
	const acknowledge = "\x06"
	p.expect("C")
	p.press("\x01\x01\xFE" + strings.Repeat("\x00", 128+2))
	p.expect(acknowledge)
	p.signal(syscall.SIGTERM)
	p.ends(143)
	if text := readIn(dir, "OLD.BAS"); text != "10 REM old\n" {
		t.Errorf("the file holds %q", text)
	}
}

func TestUnpluggedPortIsAnError(t *testing.T) {
	for _, use := range []string{`PRINT #1,"x"`, "A$=INPUT$(1,#1)", "N=LOC(#1)", "N=EOF(#1)"} {
		dir := t.TempDir()
		far, port := plugIn(t, dir)
		writeIn(t, dir, "p.bas", "10 OPEN \"COM1:9600\" AS #1: PRINT \"OPEN\"\n20 "+use+": PAUSE 1: GOTO 20")
		p := onPipes(t, dir, "run", "p.bas", "--com", "1="+port).watched()
		p.expect("OPEN")
		far.Close()
		p.expect("Error line 20: ")
		p.expect(port)
		p.ends(1)
	}
}

func TestPipeOnTheCardHangsNothing(t *testing.T) {
	dir := t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(dir, "PIPE.BAS"), 0o600); err != nil {
		t.Fatal(err)
	}
	session := "LOAD \"PIPE.BAS\"\nOPEN \"PIPE.BAS\" FOR INPUT AS #1\nOPEN \"PIPE.BAS\" FOR APPEND AS #1\n"
	if got := runIn(t, dir, session, "hostmite", "--sd", "."); countErrors(got.stderr) != 3 {
		t.Errorf("got %+v", got)
	}
}

func TestNamesPutNoEscapesOnATerminal(t *testing.T) {
	const name = "x\x1b]0;title\a\x1b[31m\u009b"
	isClean := func(text string) bool { return !strings.ContainsAny(text, "\x1b\a\u009b") }
	dir := t.TempDir()
	writeIn(t, dir, name+".bas", "10 GOTO 20")
	for _, args := range [][]string{
		{name}, {"run", name}, {"check", name + ".bas"}, {"--" + name}, {"--sd", name}, {"--board", name},
		{"--pin", "1=gpio:" + name}, {"--com", "1=/dev/" + name}, {"--console", "/dev/" + name}, {"--attach", name},
		{"--stimulus", name}, {"--trace", name + "/t.vcd"}, {"--screenshot", name + "/s.png"}, {"--profile", name},
	} {
		if got := runIn(t, dir, "", append([]string{"hostmite"}, args...)...); got.status == 0 || !isClean(got.stdout+got.stderr) {
			t.Errorf("%q gives %#v", args, got)
		}
	}
	if files := atPrompt(t, dir).enter("FILES"); !isClean(files) {
		t.Errorf("FILES shows %q", files)
	}
}

func TestNamesLeaveATraceAsItIs(t *testing.T) {
	traceWith := func(name string) string {
		dir := t.TempDir()
		_, port := plugIn(t, dir)
		device := filepath.Join(dir, name)
		if err := os.Symlink(port, device); err != nil {
			t.Fatal(err)
		}
		writeIn(t, dir, name+".bas", "10 SETPIN 1, 8: PIN(1) = 1: OPEN \"COM1:9600\" AS #1: PAUSE 1")
		if got := runIn(t, dir, "", "hostmite", "run", name+".bas", "--trace", name+".vcd", "--com", "1="+device); got.status != 0 {
			t.Fatalf("got %#v", got)
		}
		// The clock is real, so the times differ.
		return regexp.MustCompile(`(?m)^#\d+\n`).ReplaceAllString(readIn(dir, name+".vcd"), "")
	}
	plain, odd := traceWith("plain"), traceWith("x $end\n#9 $scope\x1b[31m")
	if odd != plain || !strings.Contains(plain, " pin1 $end") {
		t.Errorf("the trace is\n%s\nand with plain names\n%s", odd, plain)
	}
}
