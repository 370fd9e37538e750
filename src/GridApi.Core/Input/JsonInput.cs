using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using GridApi.Core.Errors;

namespace GridApi.Core.Input;

/// <summary>Parses JSON from outside. What it returns is shallow enough to walk by recursion, and PostgreSQL can hold its text.</summary>
internal static class JsonInput
{
    private const string NulMessage = "Text cannot hold the NUL character. Remove it";
    private const string SurrogateMessage = "This is half of a surrogate pair. Send both halves or neither";

    private static readonly Encoding Utf16LittleEndian = new UnicodeEncoding(false, false, throwOnInvalidBytes: true);
    private static readonly Encoding Utf16BigEndian = new UnicodeEncoding(true, false, throwOnInvalidBytes: true);

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = int.MaxValue };

    public static InputValue Parse(ReadOnlySpan<char> text, InputPath path, Limits limits, JsonSizeGuard? guard = null)
    {
        var utf8 = new byte[Encoding.UTF8.GetByteCount(text)];
        if (Utf8.FromUtf16(text, utf8, out _, out var written, replaceInvalidSequences: false) != OperationStatus.Done)
        {
            throw Error(path, SurrogateMessage, utf8, written);
        }

        return ParseUtf8(utf8, path, limits, guard);
    }

    /// <summary>Takes UTF-8 or UTF-16, with or without a byte order mark. The result keeps no reference to the bytes.</summary>
    public static InputValue Parse(ReadOnlyMemory<byte> bytes, InputPath path, Limits limits, JsonSizeGuard? guard = null)
    {
        // JSON starts with an ASCII character, so in UTF-16 one of its first two bytes is zero.
        var utf16 = bytes.Span switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] when bytes.Length % 2 == 0 => Utf16LittleEndian,
            [0xFE, 0xFF, ..] or [0, not 0, ..] when bytes.Length % 2 == 0 => Utf16BigEndian,
            _ => null,
        };
        try
        {
            return utf16 is null ? ParseUtf8(bytes.Span, path, limits, guard) : Parse(utf16.GetString(bytes.Span), path, limits, guard);
        }
        catch (DecoderFallbackException error)
        {
            throw RequestException.Invalid(path, $"This is not valid UTF-16 near byte {error.Index}. Send it as UTF-8.");
        }
    }

    /// <summary>How deep JSON may nest. A group takes up to three levels, and the innermost leaf may hold GeoJSON.</summary>
    public static int MaxDepth(Limits limits) => (3 * limits.Depth) + 32;

    private static InputValue ParseUtf8(ReadOnlySpan<byte> json, InputPath path, Limits limits, JsonSizeGuard? guard)
    {
        if (json.StartsWith(Encoding.UTF8.Preamble))
        {
            json = json[Encoding.UTF8.Preamble.Length..];
        }

        if (json.IndexOfAnyExcept(" \t\r\n"u8) < 0)
        {
            return new(default, path);
        }

        if (!Utf8.IsValid(json))
        {
            Utf8.ToUtf16(json, new char[json.Length], out var valid, out _, replaceInvalidSequences: false);
            throw Error(path, "This is not valid UTF-8. Encode it as UTF-8", json, valid);
        }

        var nul = json.IndexOf((byte)0);
        if (nul >= 0)
        {
            throw Error(path, NulMessage, json, nul);
        }

        try
        {
            Scan(json, path, limits, guard);
            return Build(json, path, guard is { HoldsCells: true });
        }
        catch (JsonException error)
        {
            var position = $"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}";
            throw RequestException.Invalid(path, $"This is not valid JSON at {position}. Check the quotes, commas and brackets there.");
        }
    }

    // Parsers disagree on which of two members with one name counts, so duplicates are rejected. Inside a cell they are allowed,
    // since a json column stores both and a client may send the cell back.
    private static InputValue Build(ReadOnlySpan<byte> json, InputPath path, bool holdsCells)
    {
        var strict = Lenient with { AllowDuplicateProperties = false, CommentHandling = CommentsOf(json) };
        try
        {
            return new(JsonElement.Parse(json, strict), path);
        }
        catch (JsonException)
        {
            var input = new InputValue(JsonElement.Parse(json, Lenient), path);
            RejectRepeats(input, deeply: !holdsCells);
            return input;
        }
    }

    private static void RejectRepeats(InputValue input, bool deeply)
    {
        if (input.IsObject)
        {
            var seen = new HashSet<string>(StringComparer.Ordinal);
            foreach (var (name, value) in input.Members())
            {
                if (!seen.Add(name))
                {
                    throw value.Invalid($"{ErrorText.Quote(name)} is given twice. Give it once.");
                }

                if (deeply)
                {
                    RejectRepeats(value, deeply);
                }
            }
        }
        else if (input.IsArray && deeply)
        {
            foreach (var item in input.Items())
            {
                RejectRepeats(item, deeply);
            }
        }
    }

    private static Utf8JsonReader ReaderOf(ReadOnlySpan<byte> json) =>
        new(json, new() { AllowTrailingCommas = true, CommentHandling = CommentsOf(json), MaxDepth = int.MaxValue });

    // The reader takes a slower path for every token while it looks out for comments.
    private static JsonCommentHandling CommentsOf(ReadOnlySpan<byte> json) =>
        json.IndexOf("//"u8) >= 0 || json.IndexOf("/*"u8) >= 0 ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow;

    // Building a document takes quadratic time in its depth, so the depth is checked before it.
    private static void Scan(ReadOnlySpan<byte> json, InputPath path, Limits limits, JsonSizeGuard? guard)
    {
        var maxDepth = MaxDepth(limits);
        var reader = ReaderOf(json);
        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray && reader.CurrentDepth >= maxDepth)
            {
                throw RequestException.Limit(PathOf(json, reader.TokenStartIndex, path, steps: 1), CountLimit.TooDeep(limits));
            }

            if (reader.ValueIsEscaped && FindEscapeError(ref reader) is { } message)
            {
                throw Error(PathOf(json, reader.TokenStartIndex, path, maxDepth), message, json, (int)reader.TokenStartIndex);
            }

            if (guard?.Count(ref reader, json) is { } excess)
            {
                throw RequestException.Limit(guard.Member is { } member ? path[member] : path, excess);
            }
        }
    }

    private static string? FindEscapeError(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.ValueSpan.IndexOf("\\u"u8) >= 0 && reader.GetString()!.Contains('\0') ? NulMessage : null;
        }
        catch (InvalidOperationException)
        {
            return SurrogateMessage;
        }
    }

    /// <summary>The first steps of the path to the token at that offset. For a member's name it is the path of its object.</summary>
    private static InputPath PathOf(ReadOnlySpan<byte> json, long offset, InputPath root, int steps)
    {
        var path = new List<(string? Member, int Index)>();
        var reader = ReaderOf(json);
        while (reader.Read())
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray
                || (reader.TokenType is JsonTokenType.PropertyName && reader.TokenStartIndex == offset))
            {
                path.RemoveAt(path.Count - 1);
            }
            else if (path.Count > 0)
            {
                path[^1] = reader.TokenType is JsonTokenType.PropertyName ? (reader.GetString(), 0) : (path[^1].Member, path[^1].Index + 1);
            }

            if (reader.TokenStartIndex == offset)
            {
                break;
            }

            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
            {
                path.Add((null, -1));
            }
        }

        return path.Take(steps).Aggregate(root, (inputPath, step) => step.Member is null ? inputPath[step.Index] : inputPath[step.Member]);
    }

    private static RequestException Error(InputPath path, string message, ReadOnlySpan<byte> json, int offset)
    {
        var before = json[..offset];
        return RequestException.Invalid(
            path, $"{message} (line {before.Count((byte)'\n') + 1}, column {offset - before.LastIndexOf((byte)'\n')}).");
    }
}
