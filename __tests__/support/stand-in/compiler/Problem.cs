using Microsoft.CodeAnalysis.Text;

/// <summary>A ghūl diagnostic. Only warnings have a slug.</summary>
record Problem(string File, LinePositionSpan Span, string Text, string? WarningSlug = null)
{
    string Start => $"{Span.Start.Line + 1},{Span.Start.Character + 1}";
    string End => $"{Span.End.Line + 1},{Span.End.Character + 1}";

    public string Format(string severity) =>
        $"{File}: {Start}..{End}: {severity}: {(WarningSlug is null ? "" : $"[{WarningSlug}] ")}{Text}";

    public string FormatForMSBuild(string severity) => severity == "info"
        ? $"{File}({Start},{End}): {Text}"
        : $"{File}({Start},{End}): {$"{(severity == "warn" ? "warning" : severity)} {WarningSlug}".TrimEnd()}: {Text}";
}
