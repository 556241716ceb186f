package verify

import "sync"

// progress counts steps, each of which routes the traffic for one destination.
type progress struct {
	report      func(done float64)
	mutex       sync.Mutex
	done, total int
}

func (p *progress) step(count int) {
	if p.report == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done += count
	p.report(float64(p.done) / float64(p.total))
}
