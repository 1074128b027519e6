package figures

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ialbench/internal/present/views"
	"ialbench/internal/run/plan"
)

// A caption gathers what a figure must say of itself.
type caption struct {
	sentences []string
	// reasons are those for leaving something out, and left has the names for each.
	reasons []string
	left    map[string][]string
	named   map[[2]string]bool
	// remarks follow the labels of settings that were chosen from many.
	remarks map[*plan.Variant]string
}

// say adds a sentence, once, if it holds.
func (c *caption) say(sentence string, holds bool) {
	if holds && !slices.Contains(c.sentences, sentence) {
		c.sentences = append(c.sentences, sentence)
	}
}

func (c *caption) leaveOut(reason, name string) {
	if c.left == nil {
		c.left, c.named = map[string][]string{}, map[[2]string]bool{}
	}
	if c.left[reason] == nil {
		c.reasons = append(c.reasons, reason)
	}
	if key := [2]string{reason, name}; !c.named[key] {
		c.left[reason], c.named[key] = append(c.left[reason], name), true
	}
}

func (c *caption) leaveOutCount(reason string, count int, noun string) {
	if count > 0 {
		c.leaveOut(reason, counted(count, noun))
	}
}

// leaveOutRuns names a series, or says how many of its runs if not all are left out.
func (c *caption) leaveOutRuns(reason string, count, all int, series string) {
	if count < all {
		series = counted(count, "run") + " of " + series
	}
	if count > 0 {
		c.leaveOut(reason, series)
	}
}

// leaveOutRunsBy is leaveOutRuns for each of the counted reasons. Runs without one are kept.
func (c *caption) leaveOutRunsBy(reasons map[string]int, all int, series string) {
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		if reason != "" {
			c.leaveOutRuns(reason, reasons[reason], all, series)
		}
	}
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// omissions returns the sentences, and what is left out and why.
func (c *caption) omissions() string {
	const mostNames = 8
	all := slices.Clone(c.sentences)
	for _, reason := range c.reasons {
		names := c.left[reason]
		if len(names) > mostNames {
			names = append(names[:mostNames:mostNames], fmt.Sprintf("and %d more", len(names)-mostNames))
		}
		all = append(all, fmt.Sprintf("Left out, since %s: %s.", reason, strings.Join(names, "; ")))
	}
	return strings.Join(all, " ")
}

// writeCaption starts with the figure's own caption, or says what it shows. What is
// pooled, what is fixed and what is left out always follow.
func (s *sheet) writeCaption(title string) string {
	opening := strings.TrimSpace(s.Caption)
	if opening == "" {
		opening = join(s.subject(), title)
	}
	if !strings.ContainsAny(opening[len(opening)-1:], ".?!") {
		opening += "."
	}
	keys := s.keys(s.X.Variables[0], s.Y.Variables[0])
	shown := slices.Concat(s.Split, s.Panels, s.Series, s.X.Variables, s.Y.Variables, s.Value.Variables)
	if methods := s.view.Project("method"); len(methods) == 1 && !s.namesMethod(shown) {
		opening += " The method is " + methods[0].Label() + "."
	}
	outdated := s.view.Count((*views.Run).Outdated)
	s.say(fmt.Sprintf("An earlier revision of the method made %s.", counted(outdated, "run")), outdated > 0)
	wrong := s.view.Count((*views.Run).Contradicts)
	s.say(fmt.Sprintf("Counted as unsolved, for contradicting a given answer: %s.", counted(wrong, "run")), wrong > 0)
	statements := s.view.Statements(shown...)
	for _, sentence := range s.base.Settings {
		s.say(sentence, !slices.Contains(statements, sentence))
	}
	parts := slices.Concat([]string{opening, s.method(s.view.Pooled(keys...))}, statements, []string{s.omissions()})
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

func (s *sheet) titles(names []string) string {
	titles := make([]string, len(names))
	for i, name := range names {
		titles[i] = inSentence(s.view.Variable(name))
	}
	return views.List(titles, "and")
}

// inSentence is a variable's title in the middle of a sentence.
func inSentence(x *views.Variable) string {
	if x.Role != views.Result {
		return symbol(x.Title)
	}
	return views.InSentence(x.Title)
}

func (s *sheet) subject() string {
	x, y, over := s.titles(s.X.Variables), s.titles(s.Y.Variables), ""
	if s.Baseline != nil {
		over = " relative to " + s.base.Name
	}
	var subject string
	switch {
	case s.Kind == "heatmap":
		subject = fmt.Sprintf("%s%s against %s and %s", s.titles(s.Value.Variables), over, x, y)
	case s.Kind == "profile" && s.Y.Variables[0] == numberSolved:
		subject = "the number of instances solved against " + x
	case s.Kind == "profile":
		subject = "performance profile of " + x
	case s.X.Variables[0] == ofBaseline:
		subject = fmt.Sprintf("%s against those of %s", y, s.base.Name)
	case s.Kind == "box" || s.isText(s.X.Variables[0]):
		subject = fmt.Sprintf("%s%s by %s", y, over, x)
	default:
		subject = fmt.Sprintf("%s%s against %s", y, over, x)
	}
	if subject[0] >= 'a' && subject[0] <= 'z' && subject[1] != ' ' {
		return strings.ToUpper(subject[:1]) + subject[1:]
	}
	return subject
}

// method says how the runs that are pooled became one mark.
func (s *sheet) method(pooled string) string {
	spread, mark := map[string]string{"range": "their range", "quartiles": "their quartiles", "sd": "one standard deviation on either side"}[s.Spread], "point"
	switch {
	case pooled == "":
		return ""
	case s.Kind == "profile":
		return "The instances come from " + pooled + "."
	case s.Kind == "box":
		return "A box shows the median, the quartiles and the range over " + pooled + "."
	case s.eachRun():
		return "Each point is one run; they cover " + pooled + "."
	case s.Kind == "heatmap":
		spread, mark = "", "cell"
	case s.Kind == "convergence":
		mark = "line"
	}
	statistic := "median"
	if s.Statistic == "mean" {
		statistic = "mean"
	}
	if s.Statistic == "geomean" {
		if statistic = "shifted geometric mean"; s.Baseline != nil {
			statistic = "geometric mean"
		}
		if spread = strings.Replace(spread, "their", "the", 1) + " over the seeds"; s.Spread == "none" || mark == "cell" || !strings.Contains(pooled, "seeds") {
			spread = ""
		}
	}
	if spread != "" {
		spread = ", with " + spread
	}
	return fmt.Sprintf("Each %s is the %s over %s%s.", mark, statistic, pooled, spread)
}
