using GridApi.EntityFrameworkCore.Building;

namespace GridApi.EntityFrameworkCore;

/// <summary>Sets up one field of a grid.</summary>
public sealed partial class GridFieldBuilder
{
    private readonly FieldDefinition field;

    internal GridFieldBuilder(FieldDefinition field) => this.field = field;

    /// <summary>Sets the heading that the grid's description suggests.</summary>
    /// <param name="label">The heading.</param>
    public GridFieldBuilder Label(string label) => Set(() => field.Label = label);

    /// <summary>Leaves the field out, so that no request can read or name it.</summary>
    public GridFieldBuilder Hidden() => Set(() => field.IsHidden = true);

    /// <summary>Says whether requests may filter by the field.</summary>
    /// <param name="allowed">False rejects such filters.</param>
    public GridFieldBuilder Filterable(bool allowed = true) => Set(() => field.IsFilterable = allowed);

    /// <summary>Says whether requests may sort by the field. A converted field then sorts by its stored values.</summary>
    /// <param name="allowed">False rejects such sorts.</param>
    public GridFieldBuilder Sortable(bool allowed = true) => Set(() => field.IsSortable = allowed);

    /// <summary>Says whether a search looks in the field. Until one field is chosen, it looks in all text fields.</summary>
    /// <param name="searched">False keeps the search out of it.</param>
    public GridFieldBuilder Searchable(bool searched = true) => Set(() => field.IsSearchable = searched);

    /// <summary>Shows the field only to callers who meet a policy.</summary>
    /// <param name="policy">The name of one of the application's authorization policies.</param>
    public GridFieldBuilder RequireAuthorization(string policy) => Set(() => field.Access.RequireToRead(policy));

    /// <summary>Lets an editable grid write the field, even where its setter is not public.</summary>
    /// <param name="policy">An authorization policy that its writers must meet, besides the grid's.</param>
    public GridFieldBuilder Editable(string? policy = null) => Set(() => field.Access.AllowWrites(policy));

    /// <summary>Rejects edits of the field.</summary>
    public GridFieldBuilder ReadOnly() => Set(() => field.Access.IsEditable = false);

    private GridFieldBuilder Set(Action change)
    {
        change();
        return this;
    }
}
