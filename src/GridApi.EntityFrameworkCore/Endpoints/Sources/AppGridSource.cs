using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Members;

namespace GridApi.EntityFrameworkCore.Endpoints.Sources;

/// <summary>The application's one grid whose rows are <typeparamref name="T"/>, as a service.</summary>
internal sealed class AppGridSource<T>(IServiceProvider services, AppJson json, IEnumerable<ApiDefinition> apis)
    : NamedGridSource<T>(services, json, NameAmong(apis))
    where T : class
{
    private static string NameAmong(IEnumerable<ApiDefinition> apis)
    {
        // An entity type's whole set is preferred to the queries of it.
        var grids = apis.SelectMany(api => api.Grids).Where(grid => grid.RowType == typeof(T)).ToList();
        var names = (grids.Exists(grid => grid.IsWholeSet) ? grids.FindAll(grid => grid.IsWholeSet) : grids).ConvertAll(grid => grid.Name);
        if (names is not [var only])
        {
            var found = names.Count == 0 ? "No grid has" : $"The grids {ErrorText.List(names)} all have";
            throw new InvalidOperationException(
                $"{found} rows of {typeof(T).Name}. Name the grid as the service's key, as in [FromKeyedServices(\"orders\")].");
        }

        return only;
    }
}
