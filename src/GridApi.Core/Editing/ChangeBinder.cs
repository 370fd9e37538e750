using GridApi.Core.Binding;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Editing;

/// <summary>Decides which cells a change writes to its row, and collects all of their validation errors.</summary>
internal sealed class ChangeBinder(Grid grid, GridEditing editing, DateTimeZone zone, Instant now)
{
    private readonly List<EditableWhen> conditions =
        [.. grid.Fields.Select(field => editing.Fields.GetValueOrDefault(field.Name)?.When).Append(editing.When).OfType<EditableWhen>()];

    public List<ValidationError> Errors { get; } = [];

    /// <summary>
    /// Each <c>editableWhen</c> as a predicate, to evaluate when a row is locked. They are bound in UTC, because the caller's own time
    /// zone would let them choose what "today" is.
    /// </summary>
    public IReadOnlyList<RowPredicate> Predicates => field ??= conditions.ConvertAll(when =>
        new RowPredicate(
            when.Grid, FilterBinder.Bind(when.Filter, new(when.Grid, DateTimeZone.Utc) { Now = now, IsPolicy = when.HasClaims })));

    /// <summary>The cells that differ from the stored row. In this class, a null row means an insert.</summary>
    public List<InputCell> FindChanged(Change change, StoredRow? row)
    {
        var changed = change.Cells.Where(cell => !ChangesNothing(cell, row)).ToList();
        var isWrite = changed.Count > 0 || change.Action is ChangeAction.Delete;
        if (isWrite && !Allows(editing.When, row))
        {
            throw EditErrors.At(ErrorCode.Forbidden, change.Key!.Path, "This row is read-only in its present state.");
        }

        return changed;
    }

    public RowWrite Bind(Change change, StoredRow? row)
    {
        var changed = FindChanged(change, row);
        if (change.Action is ChangeAction.Insert)
        {
            var missing = grid.Fields.Except(changed.Select(cell => cell.Field))
                .Where(field => editing.Fields.GetValueOrDefault(field.Name) is { IsRequired: true });
            Errors.AddRange(missing.Select(field => new ValidationError(change.PathOf(field).ToString(), AssignmentValidator.NeedsValue)));
        }

        return new(change, [.. changed.Select(cell => Bind(cell, row)).OfType<Assignment>()]);
    }

    public void Reject(InputPath path, string message) => Errors.Add(new(path.ToString(), message));

    private bool ChangesNothing(InputCell cell, StoredRow? row)
    {
        // A client may send back a whole row, with the cells that were not edited.
        if (row is not null)
        {
            return row.Read(cell.Field) is { } stored && CellEquality.AreSame(cell.Value, stored, cell.Field.Type, zone);
        }

        // A form for a new row sends null for the cells that the database or the policy will fill in.
        return cell.Value.IsNull && IsFilledOnInsert(cell.Field);
    }

    private bool IsFilledOnInsert(Field field) =>
        editing.Fields.GetValueOrDefault(field.Name) is not { CanInsert: true }
        || grid.Key.Contains(field)
        || PolicyDefaults.Fills(grid, field, editing)
        || DefaultsOnNull(field);

    private bool DefaultsOnNull(Field field) =>
        field.Column is { } column && editing.Table.Columns[column].DefaultsOnNull && !editing.Fields[field.Name].Rules.IsRequired;

    // An update trigger may replace a null in a NOT NULL column, so with such a trigger the database decides.
    private bool TakesNull(Field field, StoredRow? row) =>
        !grid.Key.Contains(field) && (field.IsNullable || (row is not null && editing.Table.Intercepted.Contains(ChangeAction.Update)));

    private bool Allows(EditableWhen? when, StoredRow? row) =>
        when is null || row is null || row.PredicateResults[conditions.IndexOf(when)];

    /// <summary>The editing rules of the cell's field. Where the cell is read-only, it records an error and returns null.</summary>
    public FieldEditing? RulesIfEditable(InputCell cell, StoredRow? row)
    {
        var (field, input) = cell;
        if (editing.FieldsLackingRole.Contains(field.Name))
        {
            throw EditErrors.At(ErrorCode.Forbidden, input.Path, "No role of yours may change this field.");
        }

        if (editing.Fields.GetValueOrDefault(field.Name) is not { } rules || !(row is null ? rules.CanInsert : rules.CanUpdate))
        {
            Reject(input.Path, "This field is read-only.");
            return null;
        }

        if (!Allows(rules.When, row))
        {
            Reject(input.Path, "This cell is read-only in the row's present state.");
            return null;
        }

        return rules;
    }

    private Assignment? Bind(InputCell cell, StoredRow? row)
    {
        var (field, input) = cell;
        if (RulesIfEditable(cell, row) is not { } rules)
        {
            return null;
        }

        if (rules.NeedsSetter)
        {
            Reject(input.Path, EditErrors.CannotHold);
            return null;
        }

        try
        {
            var assignment = new Assignment(field, input.IsNull ? null : CellParser.Parse(input, field.Type, zone));
            var messages = AssignmentValidator.Check(assignment, input, rules.Rules, TakesNull(field, row)).ToList();
            messages.ForEach(message => Reject(input.Path, message));
            return messages.Count == 0 ? assignment : null;
        }
        catch (RequestException unreadable) when (unreadable.Errors is [var error])
        {
            // A grid finds messages by the cell's path, so an error inside the value is reported at the cell too.
            Reject(input.Path, error.Path == input.Path.ToString() ? error.Message : $"At {error.Path}: {error.Message}");
            return null;
        }
    }
}
