using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>What a database offers for comparing text.</summary>
/// <param name="Default">The database's own collation.</param>
/// <param name="Unicode">ICU's root collation, where the server has it.</param>
/// <param name="Charset">The characters that its encoding holds; null for UTF-8.</param>
internal sealed record TextSupport(Collation Default, Collation? Unicode, DatabaseCharset? Charset)
{
    /// <summary>Whether its functions and patterns are known to work on characters. Those of SQL_ASCII work on bytes.</summary>
    public bool WorksOnCharacters => Charset is not { IsComplete: false };

    public static TextSupport Of(Catalog catalog) => new(
        catalog.DefaultCollation,
        catalog.Collations.FirstOrDefault(collation => collation is { Schema: DataType.BuiltInSchema, Name: "und-x-icu" }),
        catalog.Charset);

    public bool Has(string text) => Charset is null || text.EnumerateRunes().All(Charset.Has);
}
