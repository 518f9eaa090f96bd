using Microsoft.CodeAnalysis.Text;

/// <summary>A ghūl diagnostic. Only warnings have a slug.</summary>
record Problem(string File, LinePositionSpan Span, string Text, string? WarningSlug = null)
{
    public bool IsError => WarningSlug is null;

    string Start => $"{Span.Start.Line + 1},{Span.Start.Character + 1}";
    string End => $"{Span.End.Line + 1},{Span.End.Character + 1}";

    public string Format(bool forMSBuild) => forMSBuild
        ? $"{File}({Start},{End}): {(IsError ? "error" : $"warning {WarningSlug}")}: {Text}"
        : $"{File}: {Start}..{End}: {(IsError ? "error:" : $"warn: [{WarningSlug}]")} {Text}";
}
