using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>Chooses a grid's display field: the one that is shown as a row's name, for example as the label of a foreign key.</summary>
internal static class DisplayField
{
    // In order of preference. "title" comes after the last name, since in a table of people it is a job title.
    private static readonly string[] PreferredNames = ["displayname", "fullname", "name", "lastname", "surname", "title", "label"];
    private static readonly string[] AccountNames = ["companyname", "username", "login"];
    private static readonly string[] FallbackNames = ["subject", "email", "code", "slug", "description"];
    private static readonly string[] SecretWords = ["password", "secret", "token", "hash", "digest", "salt", "key"];

    /// <summary>The field that the settings name, or else a guess. Null where no text looks like a name.</summary>
    public static Field? Choose(Grid grid, GridSettings settings)
    {
        if (settings.Display is not { } name)
        {
            return Guess(grid);
        }

        var field = grid.Fields.Find(name.Text)
            ?? throw SettingError.At(name.Path, ErrorText.Unknown("field", name.Text, grid.Fields.Names));
        if (field.Type.Kind is FieldType.Geometry or FieldType.Binary or FieldType.Array || field.Type.Conversion is { Members: [] })
        {
            throw SettingError.At(name.Path, $"{ErrorText.Quote(field.Name)} cannot name a row. Choose a text, a number or a date.");
        }

        return field;
    }

    private static Field? Guess(Grid grid)
    {
        var texts = grid.Fields.Where(field => field is { Type.Kind: FieldType.Text, Path: null, Rollup: null }).ToList();
        var table = Normalize(grid.Table.Name);
        Field? Named(params string[] names) =>
            names.Select(name => texts.Find(field => Normalize(field.Name) == name)).FirstOrDefault(field => field is not null);

        bool IsUnique(Field field) =>
            grid.Table.Indexes.Any(index => index is { IsUnique: true, Columns: [var only] } && only == field.Column);

        bool LooksSecret(Field field) => SecretWords.Any(word => Normalize(field.Name).Contains(word, StringComparison.Ordinal));

        return Named(PreferredNames)
            ?? Named($"{table}name", $"{table.TrimEnd('s')}name", table, table.TrimEnd('s'))
            ?? Named(AccountNames)
            ?? texts.Find(field => IsUnique(field) && !grid.Key.Contains(field) && !LooksSecret(field))
            ?? texts.Find(field => PreferredNames.Any(name => Normalize(field.Name).EndsWith(name, StringComparison.Ordinal)))
            ?? Named(FallbackNames);
    }

    private static string Normalize(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
