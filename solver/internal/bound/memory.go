package bound

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
)

const nodeBytes = 400

// fitMemory counts what the open nodes really take, those that are needed soonest first. Past half of
// the limit they are stripped of their cuts. Past three quarters they are given up, and the bound can
// no longer rise above theirs.
func (t *Tree) fitMemory() {
	slices.SortFunc(t.open, compareNodes)
	rows, relaxations := map[*program.Row]bool{}, map[*relax.Relaxation]bool{}
	t.bytes = 0
	for i, n := range t.open {
		if i > 0 && t.bytes > t.options.MemoryLimit/4*3 {
			t.abandoned, t.open = min(t.abandoned, n.bound), slices.Delete(t.open, i, len(t.open))
			return
		}
		t.bytes += nodeBytes
		if n.state == nil {
			continue
		}
		if t.bytes > t.options.MemoryLimit/2 && n.base != nil && !n.stripped {
			n.state.Forget()
			n.state, n.stripped = n.state.Clone(), true
		}
		t.bytes += n.state.Bytes(rows)
		if !relaxations[n.relaxation] && n.base != nil {
			relaxations[n.relaxation] = true
			t.bytes += n.relaxation.Bytes() + n.base.Bytes(rows)
		}
	}
}
