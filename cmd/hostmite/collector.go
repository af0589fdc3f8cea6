package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// postponeCollection puts the first garbage collection off until a long program
// has been compiled. Those before then free little, and add a fifth to the time.
func postponeCollection(programBytes int) {
	const (
		heapPerByte = 40
		usualGoal   = 4 << 20 // of Go's first collection
		mostGoals   = 16
	)
	goals := min(programBytes/(usualGoal/heapPerByte), mostGoals)
	if goals < 2 || os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(100 * goals)
	// The first collection finds this unreachable.
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
