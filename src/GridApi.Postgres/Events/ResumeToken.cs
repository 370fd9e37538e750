using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using GridApi.Postgres.Tracking;

namespace GridApi.Postgres.Events;

/// <summary>
/// A position in one change log, as the text in an event's id. Transaction ids would tell a caller how much others write, so the
/// position is encrypted with AES-GCM. The key comes from the log's epoch and the grid's name, which every instance knows and no caller
/// does. So a token that is damaged, another grid's or of an earlier epoch fails to decrypt, and its content is never parsed.
/// </summary>
internal static class ResumeToken
{
    /// <summary>Stands for a position that is not known, and so cannot be resumed from.</summary>
    public const string Unknown = "0";

    // A client sends the id back in a header, which proxies limit to some kilobytes.
    private const int MaxLength = 2000;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int HeadBytes = NonceBytes + TagBytes;

    public static string Write(LogState state, string grid)
    {
        using var plain = new MemoryStream();
        using (var writer = new BinaryWriter(plain))
        {
            writer.Write(state.Position.From);
            WriteIds(writer, state.Position.Seen);
            WriteIds(writer, state.Position.Pending);
        }

        var content = plain.ToArray();
        var token = new byte[HeadBytes + content.Length].AsSpan();
        RandomNumberGenerator.Fill(token[..NonceBytes]);
        using var cipher = CipherFor(state.Epoch, grid);
        cipher.Encrypt(token[..NonceBytes], content, token[HeadBytes..], token[NonceBytes..HeadBytes]);
        return Base64Url.GetEncodedLength(token.Length) <= MaxLength ? Base64Url.EncodeToString(token) : Unknown;
    }

    /// <summary>The state in a token, or null unless it was written for this grid in this epoch.</summary>
    public static LogState? Read(string text, string epoch, string grid)
    {
        if (text.Length > MaxLength || !Base64Url.IsValid(text, out var length) || length <= HeadBytes)
        {
            return null;
        }

        try
        {
            var token = Base64Url.DecodeFromChars(text).AsSpan();
            var content = new byte[token.Length - HeadBytes];
            using var cipher = CipherFor(epoch, grid);
            cipher.Decrypt(token[..NonceBytes], token[HeadBytes..], token[NonceBytes..HeadBytes], content);
            using var reader = new BinaryReader(new MemoryStream(content));
            return new(epoch, new(reader.ReadUInt64(), ReadIds(reader), ReadIds(reader)));
        }
        catch (Exception failure) when (failure is CryptographicException or FormatException)
        {
            return null;
        }
    }

    private static AesGcm CipherFor(string epoch, string grid) =>
        new(SHA256.HashData(Encoding.UTF8.GetBytes($"event id 1\0{epoch}\0{grid}")), TagBytes);

    // The differences between sorted ids take about a byte each.
    private static void WriteIds(BinaryWriter writer, IReadOnlySet<ulong> ids)
    {
        writer.Write7BitEncodedInt(ids.Count);
        var previous = 0UL;
        foreach (var id in ids.Order())
        {
            writer.Write7BitEncodedInt64((long)(id - previous));
            previous = id;
        }
    }

    private static HashSet<ulong> ReadIds(BinaryReader reader)
    {
        var ids = new HashSet<ulong>();
        var previous = 0UL;
        for (var remaining = reader.Read7BitEncodedInt(); remaining > 0; remaining--)
        {
            previous += (ulong)reader.Read7BitEncodedInt64();
            ids.Add(previous);
        }

        return ids;
    }
}
