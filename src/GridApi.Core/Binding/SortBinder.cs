using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding;

/// <summary>Resolves a sort and makes it total, so that no row is lost or repeated between windows.</summary>
/// <remarks>
/// Ties are broken by the first of these that the grid has: its key, a unique index on visible NOT NULL fields, each row's physical
/// address, or all of its fields.
/// </remarks>
internal static class SortBinder
{
    // A table has at most this many columns. A statement may have only a few more, including what it sorts by.
    private const int MaxColumns = 1600;

    public static Ordering Bind(IReadOnlyList<SortItem> sort, BindingScope scope)
    {
        var grid = scope.Grid;
        var keys = sort.Select(item => BindItem(item, scope)).ToList();
        var descending = !grid.BreaksTiesAscending && keys is [.., { Descending: true }];
        var unique = IdentifyingFields(grid);
        if (unique is null)
        {
            // A row's physical address (ctid) shows in cursors. Under a row policy, the gaps would reveal how many rows are hidden.
            if (grid is { Table: { HasRowAddress: true, HasRowSecurity: false }, Policy: null })
            {
                return new(keys, TieBreak.RowAddress, descending);
            }

            keys.AddRange(grid.Fields.Select(field => TieBreaker(field, descending) with { IsByText = !BreaksTiesByValue(field) }));
            keys.AddRange(grid.Fields.Where(HasSeveralForms).Take(MaxColumns - grid.Fields.Count)
                .Select(field => TieBreaker(field, descending) with { IsByText = true }));
            return new(keys, TieBreak.AllFields, descending);
        }

        keys.AddRange([.. unique.Where(field => !keys.Exists(key => IsPlain(key, field))).Select(field => TieBreaker(field, descending))]);
        return new(keys, TieBreak.Key, descending) { Unique = unique };
    }

    /// <summary>The key, or else the fields of a unique index. Null where no fields tell the rows apart.</summary>
    public static IReadOnlyList<Field>? IdentifyingFields(Grid grid) =>
        grid.Key.Count > 0 ? grid.Key : UniqueFields(grid.Table, grid.Fields);

    private static SortKey BindItem(SortItem item, BindingScope scope)
    {
        if (item.Near is { } place)
        {
            return MapBinder.BindNear(item, place, scope);
        }

        var field = scope.FindField(item.Field);
        if (!field.IsSortable)
        {
            throw RequestException.Invalid(item.Field.Path, $"The field {ErrorText.Quote(field.Name)} is not sortable. Sort by another.");
        }

        if (item.Absolute && !field.Type.IsNumber)
        {
            throw RequestException.Invalid(item.Field.Path, $"The field {ErrorText.Quote(field.Name)} is no number. Remove 'absolute'.");
        }

        if (item.Rank is { } query)
        {
            return TextSearchBinder.BindRank(item, field, query);
        }

        // The type json has no order, and sorts by its text.
        var cell = new FieldOperand(field);
        var isByText = JsonOperands.MayHoldNull(cell) && !field.Type.IsOrdered;
        var sorted = isByText ? new NullIfOperand(new TextOperand(cell), new NullPredicate(cell)) : JsonOperands.WithJsonNullAsNull(cell);
        return new(sorted, item.Descending, item.NullsFirst ?? !item.Descending)
        {
            IsByText = isByText,
            IsAbsolute = item.Absolute,
            Collation = field.SortCollation,
        };
    }

    // Nulls sort as in a default index, so that it can be used: the catalog calls a view's key nullable, though it holds no null.
    private static SortKey TieBreaker(Field field, bool descending) => new(new FieldOperand(field), descending, NullsFirst: descending);

    private static bool IsPlain(SortKey key, Field field) =>
        key is { IsAbsolute: false, Collation: null } && key.Operand == new FieldOperand(field);

    private static bool BreaksTiesByValue(Field field) =>
        field.Type is { HasOwnOperators: false, Kind: not (FieldType.Other or FieldType.Array or FieldType.Json) }
        && field.Collation is not { IsDeterministic: false };

    // 1.0 equals 1.00, and 0 equals -0, but replies show them differently, so their text must break the tie.
    private static bool HasSeveralForms(Field field) =>
        BreaksTiesByValue(field) && (field.Type.Element ?? field.Type).Kind is FieldType.Decimal or FieldType.Float;

    /// <summary>The fields of the first unique index whose columns are all visible and NOT NULL, if there is one.</summary>
    public static List<Field>? UniqueFields(Table table, IReadOnlyList<Field> visible)
    {
        // A child table may repeat a value of its parent's unique index.
        if (table is { Kind: TableKind.Table, HasChildren: true })
        {
            return null;
        }

        // Only visible fields will do, since a hidden column would show in cursors.
        return table.Indexes
            .Where(index => index is { IsUnique: true, Columns.Count: > 0 })
            .Select(index => index.Columns.Select(column => visible.FirstOrDefault(field => field.Column == column)).ToList())
            .FirstOrDefault(fields => fields.TrueForAll(field => field is { IsNullable: false }))
            ?.ConvertAll(field => field!);
    }
}
