package source

// Shorten returns text for a message: if it has more than longest characters, those and "...".
func Shorten(text string, longest int) string {
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest]) + "..."
	}
	return text
}
