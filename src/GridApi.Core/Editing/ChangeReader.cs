using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Editing;

/// <summary>Reads one row's change, or a list of them.</summary>
internal static class ChangeReader
{
    public static Change Insert(InputValue values, Grid grid) => new(ChangeAction.Insert, null, ReadCells(values, grid), values.Path);

    public static Change Update(InputValue key, InputValue values, ExpectedVersions? versions, Grid grid) =>
        new(ChangeAction.Update, ReadKey(key, grid), ReadCells(values, grid), values.Path)
        {
            Versions = (versions, ReadVersion(values[RowMembers.Version])) switch
            {
                ({ } outer, { } inner) => inner with { Accepted = [.. inner.Accepted.Intersect(outer.Accepted)] },
                var (outer, inner) => outer ?? inner,
            },
        };

    public static Change Delete(InputValue key, ExpectedVersions? versions, Grid grid) =>
        new(ChangeAction.Delete, ReadKey(key, grid), [], key.Path) { Versions = versions };

    public static List<Change> List(InputValue changes, Grid grid)
    {
        var count = changes.Items().Count();
        if (count > grid.Limits.Changes)
        {
            throw RequestException.Limit(changes.Path, CountLimit.Changes.Exceeded(count, grid.Limits));
        }

        return [.. changes.Items().Select(change => Read(change, grid))];
    }

    public static ExpectedVersions? ReadVersion(InputValue version) => version.IsNull ? null : new([version.AsScalarText()], version.Path);

    /// <summary>Resolves the members of a row to fields. Those that GridApi itself adds to rows are ignored.</summary>
    public static List<InputCell> ReadCells(IEnumerable<(string Name, InputValue Value)> members, Grid grid)
    {
        var cells = new List<InputCell>();
        foreach (var (name, value) in members.Where(member => !RowMembers.IsReserved(member.Name)))
        {
            var field = grid.Fields.Find(name) ?? throw value.Invalid(ErrorText.Unknown("field", name, grid.Fields.Names));
            if (cells.Exists(cell => cell.Field.Name == field.Name))
            {
                throw value.Invalid($"{ErrorText.Quote(field.Name)} is given twice. Give it once.");
            }

            cells.Add(new(field, value));
        }

        return cells;
    }

    private static List<InputCell> ReadCells(InputValue values, Grid grid) => ReadCells(values.Members(), grid);

    private static InputKey ReadKey(InputValue key, Grid grid)
    {
        var parts = KeyBinder.ReadLiterals(key, grid);
        return parts is null ? new(Condition.False, key.Json.ToString(), key.Path) : InputKey.Of(parts, grid, key.Path);
    }

    private static Change Read(InputValue change, Grid grid)
    {
        change.AllowOnly("action", "key", "values", "version");
        var action = change["action"];
        var key = change["key"];
        var values = change["values"];
        var version = change["version"];
        if (!action.IsString)
        {
            throw action.Expected("insert, update or delete");
        }

        return action.AsChoice("action", "insert", "update", "delete") switch
        {
            "insert" when !key.IsNull => throw key.Invalid("A new row's key goes among its 'values'. Move it there."),
            "insert" when !version.IsNull => throw version.Invalid("A new row has no version. Remove it."),
            "insert" => Insert(values, grid),
            "update" => Update(key, values, ReadVersion(version), grid),
            _ when !values.IsNull => throw values.Invalid("A delete takes no values. Remove them."),
            _ => Delete(key, ReadVersion(version), grid),
        };
    }
}
