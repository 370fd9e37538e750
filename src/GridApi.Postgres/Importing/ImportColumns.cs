using GridApi.Core.Binding;
using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;

namespace GridApi.Postgres.Importing;

/// <summary>
/// Matches a file's column names to fields, by name or else by label. The fields are numbered in the order of first appearance, which for
/// JSON may be in any row. A column that nobody can write, such as a computed one, is skipped with a warning.
/// </summary>
internal sealed class ImportColumns(Grid grid, List<string> warnings)
{
    /// <summary>The position of a column that is skipped.</summary>
    public const int Skipped = -1;

    private const int MaxNames = 10_000;

    private readonly ILookup<string, Field> byLabel = grid.Fields.ToLookup(field => Fold(field.Label));
    private readonly ILookup<string, Field> byWords = grid.Fields.ToLookup(field => Fold(field.Name));
    private readonly Dictionary<string, int> positions = [];
    private readonly List<Field> fields = [];

    public Grid Grid => grid;

    public IReadOnlyList<Field> Fields => fields;

    public void Warn(string message)
    {
        if (warnings.Count < ImportErrors.MaxListed && !warnings.Contains(message))
        {
            warnings.Add(message);
        }
    }

    public bool Knows(string name) => Candidates(name).Count > 0;

    /// <summary>The position of a column's cells in a row, or <see cref="Skipped"/>. It throws for a name that is not a field's.</summary>
    public int PositionOf(string name, int line)
    {
        if (positions.TryGetValue(name, out var known))
        {
            return known;
        }

        if (positions.Count == MaxNames)
        {
            throw ImportErrors.Unreadable(line, "The file has too many different column names. Use the same ones in every row.");
        }

        var field = Resolve(name, ImportErrors.PathOf(line)[name.Trim()]);
        if (field is null || !IsStored(field))
        {
            Warn($"The column {ErrorText.Quote(name.Trim())} was skipped, since it is derived and cannot be written.");
            return positions[name] = Skipped;
        }

        return positions[name] = PositionOf(field);
    }

    public int PositionOf(Field field)
    {
        if (!fields.Contains(field))
        {
            fields.Add(field);
        }

        return fields.IndexOf(field);
    }

    public bool IsStored(Field field) =>
        grid.Key.Contains(field)
        || grid.Editing!.Fields.ContainsKey(field.Name)
        || (field.Column is { } column && grid.Editing.Table.Columns[column] is { CanInsert: true } or { CanUpdate: true });

    private static bool IsAddedByReplies(string name) => RowMembers.IsReserved(name) || name is RowMembers.Labels or Distance.Member;

    private static string Fold(string name) =>
        string.Concat(NameIndex<Field>.Fold(name).Where(letter => letter is not ('_' or '-') && !char.IsWhiteSpace(letter)));

    private Field? Resolve(string name, InputPath path)
    {
        var candidates = Candidates(name);
        if (candidates.Count > 1)
        {
            var names = ErrorText.List([.. candidates.Select(field => field.Name)]);
            throw EditErrors.At(ErrorCode.InvalidRow, path, $"This could mean several fields. Name the column one of: {names}.");
        }

        if (candidates.Count == 0 && !IsAddedByReplies(name) && !IsPath(name))
        {
            throw EditErrors.At(
                ErrorCode.InvalidRow, path, $"{ErrorText.Unknown("field", name.Trim(), grid.Fields.Names)} Rename or remove the column.");
        }

        return candidates.FirstOrDefault();
    }

    private List<Field> Candidates(string name)
    {
        if (grid.Fields.Find(name) is { } field)
        {
            return [field];
        }

        var folded = Fold(name);
        return folded.Length == 0 ? [] : [.. byLabel.Contains(folded) ? byLabel[folded] : byWords[folded]];
    }

    // An export may have a column such as 'country.name', which is no field of the grid.
    private bool IsPath(string name)
    {
        try
        {
            return NameResolver.FindField(new(name, InputPath.Root), grid).Path is not null;
        }
        catch (RequestException)
        {
            return false;
        }
    }
}
