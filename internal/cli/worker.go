package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/worker"
	"github.com/netplanner/netplanner/solver"
)

func newWorkerCommand() *cobra.Command {
	var task string
	cmd := &cobra.Command{
		Use:    "worker",
		Short:  "Solve one part of a plan for the operator",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			w := worker.Worker{Log: cmd.ErrOrStderr(), Solve: solver.Solve, Version: Version()}
			if err := json.Unmarshal([]byte(task), &w.Task); err != nil {
				return invalid(fmt.Errorf("--task: %w", err))
			}
			if w.Pod, err = worker.ReadPod(os.Getenv); err != nil {
				return invalid(err)
			}
			if w.Pod.MemoryBytes > 0 {
				// The LP engines allocate outside Go's heap.
				debug.SetMemoryLimit(w.Pod.MemoryBytes / 4 * 3)
			}
			if w.Client, _, err = new(clusterFlags).connect(); err != nil {
				return err
			}
			return w.Run(cmd.Context())
		},
	}
	cmd.Flags().StringVar(&task, "task", "", "what to solve, as JSON")
	return cmd
}
