package source

import "unicode/utf8"

// Shorten returns text for a message: if it has more than longest characters, those and "...".
func Shorten(text string, longest int) string {
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest]) + "..."
	}
	return text
}

// Fit is Shorten for a column: the result, with its dots, has at most so many characters.
func Fit(text string, width int) string {
	if utf8.RuneCountInString(text) <= width {
		return text
	}
	return Shorten(text, width-len("..."))
}
