package solver

import (
	"context"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// Verify recomputes a design's costs and loads from the problem alone, and lists every rule that it
// breaks. Tied paths share their traffic equally at each hop, as in OSPF. It takes any design: one
// that cannot be evaluated, like a problem that fails its Check, gets a Malformed fault.
func Verify(p *Problem, d *Design) *model.Evaluation {
	e, _ := VerifyContext(context.Background(), p, d, nil)
	return e
}

// AnalyzeFailures is Verify plus, whatever the survivability, each link's worst load over all
// failures of one router, link or shared risk, and what each of those failures loses.
func AnalyzeFailures(p *Problem, d *Design) *model.Evaluation {
	e, _ := AnalyzeFailuresContext(context.Background(), p, d, nil)
	return e
}

// VerifyContext is Verify, but stops with the context's error soon after the context ends.
// onProgress, which may be nil, is told the share of the work that is done, one call at a time. It
// must be quick.
func VerifyContext(ctx context.Context, p *Problem, d *Design, onProgress func(done float64)) (*model.Evaluation, error) {
	return evaluate(ctx, p, d, verify.Options{OnProgress: onProgress})
}

// AnalyzeFailuresContext is to AnalyzeFailures what VerifyContext is to Verify.
func AnalyzeFailuresContext(ctx context.Context, p *Problem, d *Design, onProgress func(done float64)) (*model.Evaluation, error) {
	return evaluate(ctx, p, d, verify.Options{Analyze: true, OnProgress: onProgress})
}

func evaluate(ctx context.Context, p *Problem, d *Design, options verify.Options) (*model.Evaluation, error) {
	if err := p.Check(); err != nil {
		return verify.Refusal(d, err.Error()), nil
	}
	return verify.Run(ctx, p, d, options)
}
