package matchers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/gotatest/go-tatest/tatest"
)

// SatisfiesProperties succeeds if each of the model's own properties has the verdict that it expects.
// A model without properties is an error. WithReport gets one page with all of them, failures first.
func SatisfiesProperties(options ...Option) types.GomegaMatcher {
	return &propertiesMatcher{options: options}
}

type propertiesMatcher struct {
	options []Option
	tallies outcomes[tally]
}

// tally is what became of the properties of one model.
type tally struct {
	checked    int
	unexpected []*tatest.Result
}

func (m *propertiesMatcher) Match(actual any) (bool, error) {
	report, options := tatest.NewReport(m.options...)
	matched, err := m.match(actual, options, report)
	return matched, cmp.Or(err, report.Save())
}

func (m *propertiesMatcher) match(actual any, options []Option, report *tatest.Report) (bool, error) {
	var names []string
	net, err := network(actual, options)
	if err == nil {
		names, err = net.PropertyNames()
	}
	if err != nil {
		report.Add(nil, err)
		return false, err
	}
	t := tally{checked: len(net.Properties)}
	undecided := false
	options = append(slices.Clip(options), tatest.Sharing())
	for _, name := range names {
		result, err := tatest.CheckProperty(context.Background(), net, name, options...)
		report.Add(result, err)
		if err != nil {
			return false, err
		}
		logWarnings(result)
		if result.Verdict != result.Expected {
			t.unexpected = append(t.unexpected, result)
			undecided = undecided || !decides(result)
		}
	}
	m.tallies.remember(actual, t)
	if undecided {
		return false, errors.New(t.String())
	}
	return len(t.unexpected) == 0, nil
}

func (m *propertiesMatcher) FailureMessage(actual any) string {
	return m.tallies.recall(actual).String()
}

func (t tally) String() string {
	// Gomega never shortens a matcher's own message.
	const explained, listed = 3, 50
	var b strings.Builder
	fmt.Fprintf(&b, "%d of %d properties did not get the expected verdict:\n", len(t.unexpected), t.checked)
	for _, r := range t.unexpected[:min(listed, len(t.unexpected))] {
		fmt.Fprintf(&b, "  %s: %s, expected %s\n", r.Property, r.Verdict, r.Expected)
	}
	for _, r := range t.unexpected[:min(explained, len(t.unexpected))] {
		fmt.Fprintf(&b, "\n--- %s\n%s\n", r.Property, strings.TrimRight(r.String(), "\n"))
	}
	return b.String()
}

func (m *propertiesMatcher) NegatedFailureMessage(actual any) string {
	return fmt.Sprintf("Did not expect %s, but all %d properties got the expected verdict.", m, m.tallies.recall(actual).checked)
}

func (m *propertiesMatcher) String() string       { return "SatisfiesProperties()" }
func (m *propertiesMatcher) GomegaString() string { return m.String() }
