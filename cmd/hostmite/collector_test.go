package main

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestCollectionIsPostponedOnce(t *testing.T) {
	t.Setenv("GOGC", "")
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	usual := percent()
	if postponeCollection(10_000); percent() != usual {
		t.Fatalf("a short program set the collector to %d%%", percent())
	}
	runtime.GC()
	if postponeCollection(60 << 20); percent() != 1600 {
		t.Fatalf("the longest program set the collector to %d%%, not 1600%%", percent())
	}
	for deadline := time.Now().Add(time.Minute); percent() != usual; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatalf("the collector stays at %d%%, not %d%%", percent(), usual)
		}
	}
}
