using System.Text;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;

namespace GridApi.Postgres.Importing.Files;

/// <summary>Reads a stream of JSON one token or one whole value at a time, so that only that much is in memory.</summary>
internal sealed class JsonTokens(Stream utf8, Limits limits)
{
    private const int MaxDepth = 256;

    private static readonly JsonDocumentOptions ValueOptions =
        new() { MaxDepth = MaxDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private byte[] buffer = new byte[64 * 1024];
    private int start;
    private int end;
    private bool isLast;
    private int nextLine = 1;

    private JsonReaderState state = new(new()
    {
        MaxDepth = MaxDepth,
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    });

    /// <summary>The line on which the last token or value started.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>The last member name or whole value that was read.</summary>
    public JsonElement Value { get; private set; }

    /// <summary>Reads the next token, without going past the start of an object or a list. It is None at the end.</summary>
    public JsonTokenType ReadToken() => Read(takesWholeValue: false);

    /// <summary>Reads the next value with all that is in it, or else the end of its list or of the file.</summary>
    public JsonTokenType ReadValue() => Read(takesWholeValue: true);

    private JsonTokenType Read(bool takesWholeValue)
    {
        try
        {
            JsonTokenType? token;
            while ((token = TryRead(takesWholeValue)) is null)
            {
                Refill();
            }

            return token.Value;
        }
        catch (JsonException error)
        {
            throw ImportErrors.Unreadable(
                (int)(error.LineNumber ?? 0) + 1,
                "This is not valid JSON, or is nested too deeply. Check its quotes, commas and brackets.");
        }
        catch (DecoderFallbackException)
        {
            throw ImportErrors.Unreadable(nextLine, "The text from here on does not fit the file's encoding. Save it as UTF-8.");
        }
    }

    private JsonTokenType? TryRead(bool takesWholeValue)
    {
        var bytes = buffer.AsSpan(start, end - start);
        var reader = new Utf8JsonReader(bytes, isLast, state);
        if (!reader.Read())
        {
            return isLast ? JsonTokenType.None : null;
        }

        var token = reader.TokenType;
        var from = (int)reader.TokenStartIndex;
        if (token is JsonTokenType.PropertyName)
        {
            Value = JsonElement.Parse(bytes.Slice(from, reader.ValueSpan.Length + 2));
        }
        else if (takesWholeValue && token is not (JsonTokenType.EndArray or JsonTokenType.EndObject))
        {
            if (!reader.TrySkip())
            {
                return null;
            }

            Value = JsonElement.Parse(bytes[from..(int)reader.BytesConsumed], ValueOptions);
        }

        Line = nextLine + bytes[..from].Count((byte)'\n');
        nextLine += bytes[..(int)reader.BytesConsumed].Count((byte)'\n');
        start += (int)reader.BytesConsumed;
        state = reader.CurrentState;
        return token;
    }

    private void Refill()
    {
        var unread = end - start;
        if (unread > limits.BodyBytes)
        {
            throw RequestException.Limit(ImportErrors.PathOf(nextLine), FormattableString.Invariant(
                $"One row is larger than the limit 'bodyBytes', {limits.BodyBytes:N0} bytes. Shorten or simplify it."));
        }

        var next = unread > buffer.Length / 2 ? new byte[2 * buffer.Length] : buffer;
        buffer.AsSpan(start, unread).CopyTo(next);
        buffer = next;
        start = 0;
        end = unread + utf8.ReadAtLeast(buffer.AsSpan(unread), buffer.Length - unread, throwOnEndOfStream: false);
        isLast = end < buffer.Length;
    }
}
