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
    public static Change Insert(Sent values, Grid grid) => new(ChangeAction.Insert, null, ReadCells(values, grid), values.Place);

    public static Change Update(Sent key, Sent values, SentVersions? versions, Grid grid) =>
        new(ChangeAction.Update, ReadKey(key, grid), ReadCells(values, grid), values.Place)
        {
            Versions = (versions, ReadVersion(values[RowMembers.Version])) switch
            {
                ({ } outer, { } inner) => inner with { Accepted = [.. inner.Accepted.Intersect(outer.Accepted)] },
                var (outer, inner) => outer ?? inner,
            },
        };

    public static Change Delete(Sent key, SentVersions? versions, Grid grid) =>
        new(ChangeAction.Delete, ReadKey(key, grid), [], key.Place) { Versions = versions };

    public static List<Change> List(Sent changes, Grid grid)
    {
        var count = changes.Items().Count();
        if (count > grid.Limits.Changes)
        {
            throw RequestException.Limit(changes.Place, CountLimit.Changes.Exceeded(count, grid.Limits));
        }

        return [.. changes.Items().Select(change => Read(change, grid))];
    }

    public static SentVersions? ReadVersion(Sent version) => version.IsNull ? null : new([version.AsScalarText()], version.Place);

    /// <summary>Resolves the members of a row to fields. Those that GridApi itself adds to rows are passed over.</summary>
    public static List<SentCell> ReadCells(IEnumerable<(string Name, Sent Value)> members, Grid grid)
    {
        var cells = new List<SentCell>();
        foreach (var (name, value) in members.Where(member => !RowMembers.IsTaken(member.Name)))
        {
            var field = grid.Fields.Find(name) ?? throw value.Invalid(Wording.Unknown("field", name, grid.Fields.Names));
            cells.Add(cells.Exists(cell => cell.Field.Name == field.Name)
                ? throw value.Invalid($"{Wording.Quote(field.Name)} is given twice. Give it once.")
                : new(field, value));
        }

        return cells;
    }

    private static List<SentCell> ReadCells(Sent values, Grid grid) => ReadCells(values.Members(), grid);

    private static SentKey ReadKey(Sent key, Grid grid)
    {
        var parts = KeyBinder.ReadLiterals(key, grid);
        return parts is null ? new(Condition.False, key.Json.ToString(), key.Place) : SentKey.Of(parts, grid, key.Place);
    }

    private static Change Read(Sent change, Grid grid)
    {
        change.AllowOnly("action", "key", "values", "version");
        var (action, key, values, version) = (change["action"], change["key"], change["values"], change["version"]);
        var named = action.IsString ? action : throw action.Expected("insert, update or delete");
        return named.AsChoice("action", "insert", "update", "delete") switch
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
