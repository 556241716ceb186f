package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/manifest"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/sndlib"
	"github.com/netplanner/netplanner/internal/textfile"
)

func newImportCommand() *cobra.Command {
	return withFormats(&cobra.Command{Use: "import FORMAT FILE", Short: "Turn a network in another format into a plan"},
		interruptible(newOSPFCommand()), interruptible(newGraphCommand()), interruptible(newSNDlibCommand()))
}

func newSNDlibCommand() *cobra.Command {
	var (
		output  planOutput
		options sndlib.Options
	)
	cmd := &cobra.Command{
		Use:   "sndlib FILE",
		Short: "An SNDlib network, in the native or the XML format",
		Long: `Turn an SNDlib network, in the native or the XML format, into a plan on standard output.
Standard error tells what a plan cannot represent.`,
		Example: "  netplanner import sndlib polska.txt | netplanner solve -f -",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			doc, err := loadDocument(cmd, paths[0], "")
			if err != nil {
				return invalid(err)
			}
			spec, notes, err := sndlib.Import(doc.Text, options)
			if err != nil {
				return invalid(orOtherFormat(doc, doc.Errorf(0, "%w", err), "an SNDlib network", "an SNDlib", "XML", "CSV"))
			}
			data, err := output.encode(cmd, paths[0], spec, notes)
			if err != nil {
				return err
			}
			return writeOut(cmd, "-", data)
		},
	}
	output.register(cmd)
	cmd.Flags().Var(oneOf(&options.Unit, "bps", "kbps", "mbps", "gbps"), "unit", "unit of capacities and demands (default: the file's, else mbps)")
	cmd.Flags().Var(oneOf(&options.Survivability, v1alpha1.Connected, v1alpha1.Biconnected, v1alpha1.Protected), "survivability",
		"Connected, Biconnected or Protected (default: Biconnected if the links allow it)")
	return cmd
}

// orOtherFormat names what a file is, in place of the error of a reader that it was not meant for.
// The reader's own formats are given as OtherFormat names them.
func orOtherFormat(doc *textfile.Document, err error, wanted string, own ...string) error {
	if other := doc.OtherFormat(own...); other != "" {
		return doc.Errorf(0, "is not %s%s", wanted, other)
	}
	return err
}

// interruptible lets a signal end a command that only reads and converts.
func interruptible(cmd *cobra.Command) *cobra.Command {
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, words []string) error {
		_, err := untilInterrupted(cmd.Context(), func() (struct{}, error) { return struct{}{}, run(cmd, words) })
		return err
	}
	return cmd
}

// planOutput is -o and --name, for the commands that make a plan.
type planOutput struct {
	format outputFlag
	name   string
}

func (o *planOutput) register(cmd *cobra.Command) {
	o.format.register(cmd, "yaml", "json")
	cmd.Flags().StringVar(&o.name, "name", "", "name of the plan (default: that of the file)")
}

// encode reads its own output as solve would, so that a fault shows now, and prints the notes.
func (o *planOutput) encode(cmd *cobra.Command, source string, spec v1alpha1.NetworkPlanSpec, notes []string) ([]byte, error) {
	made := &v1alpha1.NetworkPlan{Spec: spec}
	made.Name = cmp.Or(o.name, planName(source), "network")
	data, err := manifest.Marshal(made, string(o.format))
	if err != nil {
		return nil, err
	}
	if _, err = manifest.Read(textfile.File{Name: "the plan", Data: data}); err == nil {
		_, err = plan.Load(plan.Input{Plan: made})
	}
	if err != nil {
		return nil, invalid(fmt.Errorf("%s gives no valid plan: %w", source, err))
	}
	for _, note := range notes {
		printMessage(cmd.ErrOrStderr(), "note", note)
	}
	return data, nil
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// planName turns a file's name into one that Kubernetes accepts. It may be empty.
func planName(path string) string {
	const longest = 63
	base := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
	name := notInName.ReplaceAllString(strings.TrimSuffix(base, filepath.Ext(base)), "-")
	return strings.Trim(name[:min(len(name), longest)], "-")
}
