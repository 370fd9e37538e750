using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>What a database offers for comparing text.</summary>
/// <param name="Default">The database's own collation.</param>
/// <param name="Unicode">ICU's root collation, where the server has it.</param>
/// <param name="IsUtf8">Whether <c>normalize</c> works.</param>
internal sealed record TextSupport(Collation Default, Collation? Unicode, bool IsUtf8)
{
    public static TextSupport Of(Catalog catalog) => new(
        catalog.DefaultCollation,
        catalog.Collations.FirstOrDefault(collation => collation is { Schema: DataType.BuiltInSchema, Name: "und-x-icu" }),
        catalog.IsUtf8);
}
