using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Core.Settings.Extending;

namespace GridApi;

/// <summary>One field of one grid, as an <c>OnField</c> step sees it when the grids are built.</summary>
public sealed class GridField
{
    private readonly Field built;
    private readonly bool wasEditable;
    private Func<DataType, InputPath, DataType>? converted;

    internal GridField(Grid grid, Field built)
    {
        this.built = built;
        wasEditable = grid.Editing?.Fields.ContainsKey(built.Name) is true;
        Grid = grid.Name;
        Label = built.Label;
        Group = built.Group;
        IsFilterable = built.IsFilterable;
        IsSortable = built.IsSortable;
        IsEditable = wasEditable;
    }

    /// <summary>The name of its grid.</summary>
    public string Grid { get; }

    /// <summary>Its name in requests and rows.</summary>
    public string Name => built.Name;

    /// <summary>Its type as the grid's description names it, such as <c>text</c> or <c>decimal</c>.</summary>
    public string Type => FieldTypes.NameOf(built.Type.Kind);

    /// <summary>Its column's heading.</summary>
    public string Label { get; set; }

    /// <summary>The heading above a group of columns.</summary>
    public string? Group { get; set; }

    /// <summary>Whether it behaves as if it did not exist.</summary>
    public bool IsHidden { get; set; }

    /// <summary>Whether a filter may name it.</summary>
    public bool IsFilterable { get; set; }

    /// <summary>Whether a sort may name it.</summary>
    public bool IsSortable { get; set; }

    /// <summary>Whether an edit may give it. For a computed field, an edit step must move its value into other fields.</summary>
    public bool IsEditable { get; set; }

    /// <summary>
    /// Converts the field's values between the stored form and the one that clients see. Filters can then only test it for equality and
    /// null.
    /// </summary>
    /// <typeparam name="TShown">What callers send and get.</typeparam>
    /// <typeparam name="TStored">What the column holds: text, a number or a UUID.</typeparam>
    /// <param name="toStored">Reads a caller's value. A <see cref="FormatException"/> rejects it.</param>
    /// <param name="toShown">Gives a cell as callers see it. Neither function is given a null.</param>
    public void Convert<TShown, TStored>(Func<TShown, TStored> toStored, Func<TStored, TShown> toShown) =>
        converted = (stored, path) => new AppConversion<TShown, TStored>(stored, toStored, toShown).ToType(path);

    // A setting that no step changed stays unset, so that a path field still inherits it from the field that it shows.
    internal FieldSettings ApplyTo(FieldSettings settings) => settings with
    {
        Label = Label == built.Label ? settings.Label : Label,
        Group = Group,
        IsHidden = IsHidden,
        IsFilterable = IsFilterable == built.IsFilterable ? settings.IsFilterable : IsFilterable,
        IsSortable = IsSortable == built.IsSortable ? settings.IsSortable : IsSortable,
        Editing = IsEditable == wasEditable ? settings.Editing : settings.Editing with { IsEditable = IsEditable },
        HasSetter = IsEditable && !wasEditable,
        Convert = converted is null ? settings.Convert : stored => converted(stored, settings.InputPath),
        IsSearchable = converted is null ? settings.IsSearchable : false,
    };
}
