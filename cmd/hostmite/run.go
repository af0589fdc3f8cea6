package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hostmite/hostmite/bridge"
	"github.com/hostmite/hostmite/cmd/internal/cli"
	"github.com/hostmite/hostmite/cmd/internal/session"
)

type promptCommand struct{}

func (promptCommand) Run(flags *cli.Flags) error {
	config, err := flags.Config()
	if err != nil {
		return err
	}
	s, err := session.Open(config, session.Options{Stdio: true})
	if err != nil {
		return err
	}
	defer s.Close()
	return s.Finish(s.Interpreter.Prompt())
}

type runCommand struct {
	Program string `arg:"" name:"PROG.bas" help:"The program."`
	Watch   bool   `help:"Run it again at each save, until Ctrl-C."`
}

func (c *runCommand) Run(flags *cli.Flags) error {
	config, err := flags.Config()
	if err != nil {
		return err
	}
	// The folder of /dev/stdin, or of a shell's <(...), must not become the card.
	info := stat(c.Program)
	isStream := info != nil && !info.Mode().IsRegular() || strings.HasPrefix(c.Program, "/dev/fd/") || c.Program == "/dev/stdin"
	if config.SD == "" && !isStream {
		config.SD = filepath.Dir(c.Program)
	}
	if c.Watch && isStream {
		return fmt.Errorf("--watch needs a file that can be saved, and %s is not one", cli.Printable(c.Program))
	}
	if c.Watch {
		return watch(c.Program, config)
	}
	source, err := cli.ReadProgram(c.Program)
	if err != nil {
		return err
	}
	postponeCollection(len(source))
	return runProgram(c.Program, source, config, nil)
}

// runProgram runs a program on a board of its own. It ends early, and cleanly,
// if stop is closed.
func runProgram(path string, source []byte, config bridge.Config, stop <-chan struct{}) error {
	s, err := session.Open(config, session.Options{Stdio: true})
	if err != nil {
		return err
	}
	defer s.Close()
	if err := s.Interpreter.Load(filepath.Base(path), source); err != nil {
		_ = s.Close() // nothing has run
		cli.Report(os.Stderr, fmt.Errorf("%s: %w", cli.Printable(path), err))
		return cli.Failed
	}
	s.QuitOn(stop)
	return s.Finish(s.Interpreter.Run())
}
