using System.Runtime.CompilerServices;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding;

/// <summary>Finds the labels that a query's <c>labels</c> asks for. They do not count towards the limit <c>relations</c>.</summary>
internal static class LabelBinder
{
    private static readonly ConditionalWeakTable<Grid, List<Field>> LabelsByGrid = [];

    /// <summary>A field for the label of each foreign key among the selected fields.</summary>
    public static List<Field> Bind(Query query, Grid grid, IReadOnlyList<Field> selected)
    {
        if (!query.WantsLabels)
        {
            return [];
        }

        if (selected.Any(field => field.Name == RowMembers.Labels))
        {
            throw RequestException.Invalid(
                InputPath.Root["labels"], $"The grid has a field '{RowMembers.Labels}'. Leave it out of 'fields', or rename it.");
        }

        return LabelsOf(grid).FindAll(label =>
            label.LabelOf!.Relation.On.All(pair => selected.Contains(pair.Own, ReferenceEqualityComparer.Instance)));
    }

    /// <summary>
    /// The foreign key that gives labels to a group key's or a facet's values, or null if there is none or none was requested.
    /// </summary>
    public static Reference? ForValues(Query query, Grid grid, Field field) =>
        query.WantsLabels && field.Type.Kind is not (FieldType.Array or FieldType.Json)
            ? LabelsOf(grid).Find(label => ReferenceEquals(label.LabelOf!.Field, field))?.LabelOf
            : null;

    private static List<Field> LabelsOf(Grid grid) => LabelsByGrid.GetValue(grid, owner =>
    [
        .. Reference.AllOf(owner).Select(reference =>
            new Field { Name = reference.Name, Label = reference.Name, Type = DataType.Text, IsNullable = true, LabelOf = reference }),
    ]);
}
