package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/report/explain"
)

// maxQuestion is the most characters of a question that a headline repeats.
const maxQuestion = 400

func (r Report) headline() string {
	q := r.Query.Question
	name, question := cmp.Or(r.Query.Net.Name, "the model"), q.Text
	if question == "" && q.Formula != nil {
		question = q.Formula.Format(r.Query.Net.FormatTime)
	}
	if r.Result.Method == verdict.Conformance {
		name = recording.Title
	}
	question = source.Fit(oneLine(question), maxQuestion)
	format := [...]string{
		verdict.Unknown:  "%s: no verdict on %s",
		verdict.Holds:    "%s satisfies %s",
		verdict.Violated: "%s violates %s",
		verdict.Vacuous:  "%s satisfies %s, but only vacuously",
		verdict.Fault:    "%s has a fault, found while checking %s",
	}[r.Result.Kind]
	switch {
	case r.Result.Limit != nil:
		return fmt.Sprintf("%s satisfies %s: %s", name, question, r.Result.Value)
	case r.Result.Value != "":
		return fmt.Sprintf("%s: %s is %s", name, question, r.Result.Value)
	case q.Kind == query.Reaches && r.Result.Kind == verdict.Holds:
		format = "%s can reach %s"
	case q.Kind == query.Reaches && r.Result.Kind == verdict.Violated:
		format = "%s does not reach %s"
	}
	return fmt.Sprintf(format, name, question)
}

func (r Report) summary(e explain.Explanation) string {
	reason := r.clause()
	switch result := r.Result; {
	case result.Method == verdict.Sampling && result.Kind == verdict.Holds && result.Trace == nil:
		reason = "it holds " + reason
	case result.Limit != nil && e.Clause != "":
		return r.sentence(r.limit()) + " " + r.sentence(e.Clause)
	case result.Limit != nil:
		reason = r.limit()
	case result.Reason != nil && e.Clause != "":
		return r.sentence(reason) + " " + r.sentence(e.Clause)
	}
	return r.sentence(cmp.Or(e.Clause, reason, r.plainReason()))
}

// limit says what a ? comes to.
func (r Report) limit() string {
	return fmt.Sprintf([...]string{
		verdict.Below:    "it always takes less than %s, and can come as close to that as you like",
		verdict.AtMost:   "it takes at most %s, and can take that long",
		verdict.JustOver: "a deadline of %s can be missed, but any later one is enough",
		verdict.AtLeast:  "it takes at least %s, and can be that quick",
		verdict.Above:    "it always takes more than %s, and can come as close to that as you like",
	}[r.Result.Limit.Relation], r.Query.Net.FormatTime(r.Result.Limit.Time))
}

// plainReason is what can be said with neither a reason nor an explanation.
func (r Report) plainReason() string {
	result, kind := r.Result, r.Query.Question.Kind
	existential := kind == query.Reaches || kind == query.Possibly || kind == query.PotentiallyAlways
	switch {
	case result.Value != "":
		return "the answer is " + result.Value
	case result.Kind == verdict.Holds && result.Trace != nil && existential:
		return "the run below is an example"
	case result.Kind == verdict.Holds && r.isRecording():
		return "nothing in the recording violates it"
	case result.Kind == verdict.Holds:
		return "there is no counterexample"
	case result.Kind == verdict.Violated && result.Trace != nil:
		return "the run below is a counterexample"
	case result.Kind == verdict.Violated && existential:
		return "there is no such run"
	}
	return "the verdict is " + result.Kind.String()
}

// sentence gives a clause its full stop, and its capital unless it starts with a name.
func (r Report) sentence(clause string) string {
	clause = oneLine(clause)
	word, _, _ := strings.Cut(clause, " ")
	isWord := strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") == "" && word != ""
	if isWord && !r.names(word) {
		clause = strings.ToUpper(clause[:1]) + clause[1:]
	}
	return strings.TrimSuffix(clause, ".") + "."
}

func (r Report) names(word string) bool {
	for _, v := range r.Query.Net.Variables {
		if v.Name == word {
			return true
		}
	}
	return r.Query.Net.Names[word] != nil
}

// scope says how far the verdict reaches, and what it rests on. It is empty if the run says it all.
func (r Report) scope() string {
	result, assumptions := r.Result, len(r.Query.Assume)
	switch {
	case r.isRecording() || result.Kind == verdict.Unknown:
		return ""
	case result.Limit != nil:
		return r.coverage()
	case result.Kind == verdict.Vacuous && result.Trace != nil:
		return ""
	case result.Trace != nil && result.Trace.Imagined != nil:
		return "From the end of the run, the signals can go on to meet the model's assumptions."
	case result.Trace != nil && assumptions > 0 && result.Kind != verdict.Fault:
		return "The run meets the model's assumptions."
	case result.Trace != nil:
		return ""
	}
	return r.coverage()
}

// coverage says which runs were searched.
func (r Report) coverage() string {
	var sentences []string
	switch bound := r.Result.Bound; {
	case bound > 0:
		sentences = append(sentences, fmt.Sprintf("This covers only the runs that fit in %s; longer ones were not checked.", count(bound, "step")))
	case r.Query.Sampling == nil: // otherwise the reason says what is covered
		sentences = append(sentences, "This covers every run.")
	}
	if len(r.Query.Assume) > 0 {
		sentences = append(sentences, "Only runs that meet the model's assumptions count.")
	}
	return strings.Join(sentences, " ")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
