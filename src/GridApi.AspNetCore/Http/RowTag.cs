using System.Security.Cryptography;
using System.Text.Json;
using GridApi.Core.Grids;
using Microsoft.Net.Http.Headers;

namespace GridApi.AspNetCore.Http;

/// <summary>
/// A row's entity tag, which is <c>"version.digest"</c>, or only the digest on a read-only grid. A write compares the version, as it
/// does a <c>_version</c>. A read compares the whole tag, because related fields, computed fields and the caller's roles can change
/// the JSON of a row while its version stays the same.
/// </summary>
internal static class RowTag
{
    private const char Separator = '.';
    private const int DigestBytes = 16;

    public static EntityTagHeaderValue Of(ReadOnlySpan<byte> row)
    {
        var digest = Convert.ToHexStringLower(SHA256.HashData(row), 0, DigestBytes);
        return new(FindVersion(row) is { } version ? $"\"{version}{Separator}{digest}\"" : $"\"{digest}\"");
    }

    /// <summary>The version in a tag that a client sent. A bare <c>_version</c> is taken too, with or without quotes.</summary>
    public static string VersionIn(string tag)
    {
        // Compression marks a tag as weak, which says nothing about the version in it.
        var quoted = tag is ['W', '/', .. var rest] ? rest : tag;
        return quoted.Trim('"').Split(Separator)[0];
    }

    private static string? FindVersion(ReadOnlySpan<byte> row)
    {
        // A JSON cell may be nested to any depth.
        var reader = new Utf8JsonReader(row, new JsonReaderOptions { MaxDepth = int.MaxValue });
        reader.Read();
        while (reader.Read() && reader.TokenType is JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals(RowMembers.Version))
            {
                reader.Read();
                return reader.GetString();
            }

            reader.Skip();
        }

        return null;
    }
}
