// Package cli is the netplanner command line, with one file for each command.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/result"
)

func commands() []*cobra.Command {
	return []*cobra.Command{
		newInspectCommand(),
		newSolveCommand(),
		newCompareCommand(),
		newVerifyCommand(),
		newDiffCommand(),
		newReportCommand(),
		newExportCommand(),
		newImportCommand(),
		newInitCommand(),
		newResultCommand(),
		newOperatorCommand(),
		newWorkerCommand(),
		newVersionCommand(),
	}
}

// Main runs a command line, whose first word is the program, and returns its exit code. The first
// interrupt cancels the command's context, and a second ends the process.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	if os.Getenv("GOGC") == "" {
		go restrainHeap(ctx, largeHeap)
	}
	return run(ctx, args, stdin, stdout, stderr)
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot(args[0])
	root.SetArgs(args[1:])
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	// Cobra has no type for its own errors, but they all come before a command starts.
	running := false
	markStart(root, &running)
	cmd, err := root.ExecuteContextC(context.WithValue(ctx, startKey{}, time.Now()))
	if err == nil {
		return 0
	}
	printMessage(stderr, "error", err.Error())
	if !running {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return ExitInvalid
	}
	return ExitCode(err)
}

func newRoot(program string) *cobra.Command {
	root := &cobra.Command{
		Use:   "netplanner",
		Short: "Design an IP network, and prove how far from optimal it can be",
		Long: `Design an IP network, and prove how far from optimal it can be.

Results go to standard output and progress to standard error.
Exit codes: 0 done; 3 invalid input or design; 4 proven infeasible; 5 no design found in time; 1 anything else.`,
		Version:       Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	if strings.HasPrefix(filepath.Base(program), "kubectl-") {
		root.Annotations = map[string]string{cobra.CommandDisplayNameAnnotation: "kubectl netplanner"}
	}
	root.AddCommand(commands()...)
	return root
}

func markStart(cmd *cobra.Command, running *bool) {
	if body := cmd.RunE; body != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*running = true
			return body(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		markStart(child, running)
	}
}

type startKey struct{}

// startOf returns when the command line began, which is where its time limit counts from.
func startOf(cmd *cobra.Command) time.Time {
	if start, ok := cmd.Context().Value(startKey{}).(time.Time); ok {
		return start
	}
	return time.Now()
}

// printMessage writes an error or a note, with any further lines indented.
func printMessage(w io.Writer, label, message string) {
	lines := strings.Split(strings.TrimRight(message, "\n"), "\n")
	for i, line := range lines {
		lines[i] = result.Printable(strings.TrimLeft(line, "\t"))
	}
	fmt.Fprintf(w, "%s: %s\n", label, strings.Join(lines, "\n  "))
}
