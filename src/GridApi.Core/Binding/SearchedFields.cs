using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;

namespace GridApi.Core.Binding;

/// <summary>Resolves a request's <c>searchFields</c>.</summary>
internal static class SearchedFields
{
    /// <summary>The named fields, or else all searchable ones. A quick filter matches by type, so it may name numbers and dates.</summary>
    public static IReadOnlyList<Field> Find(IReadOnlyList<FieldName> names, BindingScope scope, bool forQuickFilter)
    {
        bool CanSearch(Field field) => field.IsSearchable || (forQuickFilter && field.IsSearchableByType);

        Field FindOne(FieldName name)
        {
            var field = scope.FindField(name);
            if (!CanSearch(field))
            {
                var searchable = scope.Grid.Fields.Where(CanSearch).Select(candidate => candidate.Name);
                throw RequestException.Invalid(name.Path, ErrorText.Unknown("searchable field", name.Text, searchable));
            }

            return field;
        }

        return names.Count == 0 ? [.. scope.Grid.Fields.Where(field => field.IsSearchable)] : scope.FindDistinct(names, FindOne);
    }
}
