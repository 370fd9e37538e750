using GridApi.Core.Binding;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Editing;

/// <summary>Decides what a change writes to its row, and gathers every fault of its cells.</summary>
internal sealed class ChangeBinder(Grid grid, GridEditing editing, DateTimeZone zone, Instant now)
{
    private readonly List<EditableWhen> conditions =
        [.. grid.Fields.Select(field => editing.Fields.GetValueOrDefault(field.Name)?.When).Append(editing.When).OfType<EditableWhen>()];

    public List<Fault> Faults { get; } = [];

    /// <summary>Each <c>editableWhen</c>, to lock rows with. A caller's own zone would let them choose what "today" is.</summary>
    public IReadOnlyList<RowTest> Tests => field ??= conditions.ConvertAll(when =>
        new RowTest(when.Grid, FilterBinder.Bind(when.Filter, new(when.Grid, DateTimeZone.Utc) { Now = now })));

    /// <summary>The cells that differ from the row's. The row is null for an insert, here and below.</summary>
    public List<SentCell> FindChanged(Change change, StoredRow? row)
    {
        var changed = change.Cells.Where(cell => !ChangesNothing(cell, row)).ToList();
        return (changed.Count > 0 || change.Action is ChangeAction.Delete) && !Allows(editing.When, row)
            ? throw EditRefusals.At(ErrorCode.Forbidden, change.Key!.Place, "This row is read-only in its present state.")
            : changed;
    }

    public RowWrite Bind(Change change, StoredRow? row)
    {
        var changed = FindChanged(change, row);
        if (change.Action is ChangeAction.Insert)
        {
            var missing = grid.Fields.Except(changed.Select(cell => cell.Field))
                .Where(field => editing.Fields.GetValueOrDefault(field.Name) is { IsRequired: true });
            Faults.AddRange(missing.Select(field => new Fault(change.PlaceOf(field).ToString(), AssignmentValidator.NeedsValue)));
        }

        return new(change, [.. changed.Select(cell => Bind(cell, row)).OfType<Assignment>()]);
    }

    public void Refuse(Place place, string message) => Faults.Add(new(place.ToString(), message));

    // A client may send back a whole row, and a form for a new one has nulls where the database will fill in.
    private bool ChangesNothing(SentCell cell, StoredRow? row) => row is null
        ? cell.Value.IsNull &&
            (editing.Fields.GetValueOrDefault(cell.Field.Name) is not { CanInsert: true } || grid.Key.Contains(cell.Field)
                || PolicyDefaults.Fills(grid, cell.Field, editing) || DefaultsOnNull(cell.Field))
        : row.Read(cell.Field) is { } stored && CellEquality.AreSame(cell.Value, stored, cell.Field.Type, zone);

    private bool DefaultsOnNull(Field field) =>
        field.Column is { } column && editing.Table.Columns[column].DefaultsOnNull && !editing.Fields[field.Name].Rules.IsRequired;

    // A trigger may replace the null, so there the database decides.
    private bool TakesNull(Field field, StoredRow? row) =>
        !grid.Key.Contains(field) && (field.IsNullable || (row is not null && editing.Table.Intercepted.Contains(ChangeAction.Update)));

    private bool Allows(EditableWhen? when, StoredRow? row) => when is null || row is null || row.Passes[conditions.IndexOf(when)];

    /// <summary>How the cell is written, if the caller may write it.</summary>
    public FieldEditing? Permit(SentCell cell, StoredRow? row)
    {
        var (field, sent) = cell;
        if (editing.FieldsLackingRole.Contains(field.Name))
        {
            throw EditRefusals.At(ErrorCode.Forbidden, sent.Place, "No role of yours may change this field.");
        }

        if (editing.Fields.GetValueOrDefault(field.Name) is not { } rules || !(row is null ? rules.CanInsert : rules.CanUpdate))
        {
            Refuse(sent.Place, "This field is read-only.");
            return null;
        }

        if (!Allows(rules.When, row))
        {
            Refuse(sent.Place, "This cell is read-only in the row's present state.");
            return null;
        }

        return rules;
    }

    private Assignment? Bind(SentCell cell, StoredRow? row)
    {
        var (field, sent) = cell;
        if (Permit(cell, row) is not { } rules)
        {
            return null;
        }

        if (rules.NeedsSetter)
        {
            Refuse(sent.Place, EditRefusals.CannotHold);
            return null;
        }

        try
        {
            var assignment = new Assignment(field, sent.IsNull ? null : CellParser.Parse(sent, field.Type, zone));
            var messages = AssignmentValidator.Check(assignment, sent, rules.Rules, TakesNull(field, row)).ToList();
            messages.ForEach(message => Refuse(sent.Place, message));
            return messages.Count == 0 ? assignment : null;
        }
        catch (RequestException unreadable) when (unreadable.Faults is [var fault])
        {
            // A grid looks a message up by its cell, so one about a part of the value goes there too.
            Refuse(sent.Place, fault.Path == sent.Place.ToString() ? fault.Message : $"At {fault.Path}: {fault.Message}");
            return null;
        }
    }
}
