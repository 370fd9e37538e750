using System.Runtime.InteropServices;
using System.Text;

namespace GridApi.Core.Input.Spellings;

/// <summary>An accented letter is one character or, as macOS and PDFs often give it, a letter and a combining mark.</summary>
internal static class Accents
{
    // The normalizer refuses U+FFFE.
    public static string Compose(string text) =>
        text.Contains('\uFFFE', StringComparison.Ordinal) ? text : text.Normalize(NormalizationForm.FormC);

    /// <summary>The text as it was sent and, if that differs, composed.</summary>
    public static string[] FormsOf(string text) => Compose(text) is var composed && composed == text ? [text] : [text, composed];

    /// <summary>A text, or a list with texts, composed; null if it is so already.</summary>
    public static InputValue? Compose(InputValue value) =>
        IsDecomposed(value) ? Composed(value)
        : value.IsArray && !IsAscii(value) && value.Items().Any(IsDecomposed)
            ? InputValue.ListOf([.. value.Items().Select(item => IsDecomposed(item) ? Composed(item) : item)], value.Path)
        : null;

    private static InputValue Composed(InputValue text) => InputValue.Of(Compose(text.AsString()), text.Path);

    private static bool IsDecomposed(InputValue value) => value.IsString && !IsAscii(value) && FormsOf(value.AsString()).Length > 1;

    private static bool IsAscii(InputValue value) =>
        JsonMarshal.GetRawUtf8Value(value.Json) is var raw && Ascii.IsValid(raw) && raw.IndexOf("\\u"u8) < 0;
}
