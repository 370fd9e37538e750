using System.Runtime.InteropServices;
using System.Text;

namespace GridApi.Core.Input.Normalizing;

/// <summary>Composes accents (Unicode NFC). macOS and PDFs often give an accented letter as a letter and a combining mark.</summary>
internal static class Accents
{
    // string.Normalize throws on U+FFFE.
    public static string Compose(string text) =>
        text.Contains('\uFFFE', StringComparison.Ordinal) ? text : text.Normalize(NormalizationForm.FormC);

    /// <summary>The text itself and, if it differs, its composed form.</summary>
    public static string[] FormsOf(string text)
    {
        var composed = Compose(text);
        return composed == text ? [text] : [text, composed];
    }

    /// <summary>The composed form of a text or of a list's texts, or null if there is nothing to compose.</summary>
    public static InputValue? Compose(InputValue value)
    {
        if (IsDecomposed(value))
        {
            return Composed(value);
        }

        if (value.IsArray && !IsAscii(value) && value.Items().Any(IsDecomposed))
        {
            return InputValue.ListOf([.. value.Items().Select(item => IsDecomposed(item) ? Composed(item) : item)], value.Path);
        }

        return null;
    }

    private static InputValue Composed(InputValue text) => InputValue.Of(Compose(text.AsString()), text.Path);

    private static bool IsDecomposed(InputValue value) => value.IsString && !IsAscii(value) && FormsOf(value.AsString()).Length > 1;

    private static bool IsAscii(InputValue value)
    {
        var raw = JsonMarshal.GetRawUtf8Value(value.Json);
        return Ascii.IsValid(raw) && raw.IndexOf("\\u"u8) < 0;
    }
}
