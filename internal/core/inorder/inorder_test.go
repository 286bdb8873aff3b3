package inorder_test

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/internal/core/inorder"
)

func TestQuickJobsOvertakeASlowOneAndStillReportAfterIt(t *testing.T) {
	jobs := []time.Duration{10, 1, 2, 3}
	for workers, want := range map[int]time.Duration{1: 16, 2: 10} {
		synctest.Test(t, func(t *testing.T) {
			var reported []time.Duration
			start := time.Now()
			inorder.Each(jobs, workers, func(job time.Duration, turn inorder.Turn) {
				time.Sleep(job)
				turn.Wait()
				reported = append(reported, job)
			})
			if took := time.Since(start); took != want || !slices.Equal(reported, jobs) {
				t.Errorf("%d workers: got %v after %v on the fake clock, want %v", workers, reported, took, want)
			}
		})
	}
}
