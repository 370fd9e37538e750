using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Requests;

/// <summary>A grid's <c>sortModel</c>.</summary>
internal sealed record ClientSort(IReadOnlyList<SortItem> Items, InputPath Path)
{
    /// <summary>Reads the model. An item whose <c>sort</c> is null is a column that is no longer sorted, and is skipped.</summary>
    public static ClientSort Read(InputValue model, string fieldMember)
    {
        var sorted = model.IsNull ? [] : model.Items().Where(item => item["sort"] is not { IsNull: true, IsMissing: false });
        return new([.. sorted.Select(item => ReadItem(item, fieldMember))], model.Path);
    }

    /// <summary>Renames each item's field. An item whose new name is null is removed.</summary>
    public ClientSort Renamed(Func<string, string?> rename) => this with
    {
        Items = [.. Items.Select(item => rename(item.Field.Text) is { } name ? item with { Field = new(name, item.Field.Path) } : null)
            .OfType<SortItem>()],
    };

    private static SortItem ReadItem(InputValue item, string fieldMember) => new(
        FieldName.Read(item[fieldMember]),
        Descending: item.Has("sort") && item["sort"].AsChoice("direction", "asc", "desc") == "desc",
        Absolute: !item["type"].IsNull && item["type"].AsChoice("sort type", "default", "absolute") == "absolute");
}
