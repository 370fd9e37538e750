using GridApi.Core.Editing;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Importing.Cells;
using GridApi.Postgres.Importing.Files;
using NodaTime;

namespace GridApi.Postgres.Importing;

/// <summary>
/// A fast path for binding new rows. Each cell's outcome depends on that cell alone, so <see cref="ChangeBinder"/> is asked once for each
/// distinct value of a column, and not at all for a plain value in a column without rules. A row with an error takes the ordinary path,
/// which reports it.
/// </summary>
internal sealed class InsertBinder(ImportColumns columns, CellNormalizer normalizer, ChangeBinder binder, DateTimeZone zone)
{
    private const int MaxCachedValues = 4096;
    private const int MaxCachedLength = 100;

    private readonly GridEditing editing = columns.Grid.Editing!;
    private readonly int requiredCount = columns.Grid.Editing!.Fields.Values.Count(field => field.IsRequired);
    private readonly List<ColumnState> states = [];

    /// <summary>Fills the lists with the fields that the row sets and their texts, or returns false.</summary>
    public bool TryBind(FileRow row, List<Field> fields, List<string?> values)
    {
        fields.Clear();
        values.Clear();
        var required = 0;
        try
        {
            for (var position = 0; position < row.Cells.Length; position++)
            {
                var column = StateOf(position);
                var outcome = row.Cells[position].Kind is CellKind.Absent
                    ? Outcome.LeftOut
                    : Bind(normalizer.Normalize(row.Cells[position], column.Field, row.Location), column);
                if (outcome is not { } bound)
                {
                    return false;
                }

                if (bound.IsSet)
                {
                    fields.Add(column.Field);
                    values.Add(bound.Text);
                    required += column.IsRequired ? 1 : 0;
                }
            }
        }
        catch (RequestException)
        {
            return false;
        }

        return required == requiredCount;
    }

    private ColumnState StateOf(int position)
    {
        if (position == states.Count)
        {
            var field = columns.Fields[position];
            var rules = editing.Fields.GetValueOrDefault(field.Name);
            var hasNoRules = rules is { CanInsert: true, NeedsSetter: false }
                && rules.Rules == new CellRules()
                && !editing.FieldsLackingRole.Contains(field.Name);
            states.Add(new(field, hasNoRules, rules is { IsRequired: true }));
        }

        return states[position];
    }

    private Outcome? Bind(FileCell cell, ColumnState column)
    {
        if (column.HasNoRules && cell.Kind is CellKind.Text && PlainCell.TryRead(cell.Text, column.Field.Type, zone) is { } plain)
        {
            return new(IsSet: true, plain);
        }

        if (column.Outcomes.TryGetValue(cell, out var known))
        {
            return known;
        }

        var outcome = AskBinder(new(column.Field, normalizer.ToInput(cell, InputPath.Root)));
        if (outcome is { } valid && column.Outcomes.Count < MaxCachedValues && cell.Text.Length <= MaxCachedLength)
        {
            column.Outcomes[cell] = valid;
        }

        return outcome;
    }

    private Outcome? AskBinder(InputCell cell)
    {
        var change = new Change(ChangeAction.Insert, null, [cell], InputPath.Root);
        if (binder.FindChanged(change, null).Count == 0)
        {
            return Outcome.LeftOut;
        }

        try
        {
            return binder.Bind(change, null).Cells is [var valid] ? new(IsSet: true, valid.Value?.Text) : null;
        }
        finally
        {
            binder.Errors.Clear();
        }
    }

    private readonly record struct Outcome(bool IsSet, string? Text)
    {
        public static Outcome LeftOut => default;
    }

    private sealed record ColumnState(Field Field, bool HasNoRules, bool IsRequired)
    {
        public Dictionary<FileCell, Outcome> Outcomes { get; } = [];
    }
}
