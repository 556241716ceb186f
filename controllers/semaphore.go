package controllers

import "sync"

// No namespace can take all the reconciles, and huge plans cannot take all the memory.
const (
	concurrentReconciles   = 8
	reconcilesPerNamespace = 3
	heavyReconciles        = 2
)

// semaphore limits how many do something at once, in all and in each namespace. Nobody waits at
// it, since a waiting reconcile would hold up other plans.
type semaphore struct {
	mutex              sync.Mutex
	free, perNamespace int
	taken              map[string]int
}

func newSemaphore(total, perNamespace int) *semaphore {
	return &semaphore{free: total, perNamespace: perNamespace, taken: map[string]int{}}
}

func (s *semaphore) tryAcquire(namespace string) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.free == 0 || s.taken[namespace] == s.perNamespace {
		return false
	}
	s.free--
	s.taken[namespace]++
	return true
}

func (s *semaphore) release(namespace string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.free++
	s.taken[namespace]--
	if s.taken[namespace] == 0 {
		delete(s.taken, namespace)
	}
}

// permit is one reconcile's place in a semaphore, taken when first needed and held to its end.
type permit struct {
	semaphore *semaphore
	namespace string
	held      bool
}

// acquireIf returns errRequeue if the place is needed and none is free.
func (p *permit) acquireIf(needed bool) error {
	if !needed || p.held {
		return nil
	}
	if !p.semaphore.tryAcquire(p.namespace) {
		return errRequeue
	}
	p.held = true
	return nil
}

func (p *permit) release() {
	if p.held {
		p.semaphore.release(p.namespace)
	}
}
