using System.Text.Json.Nodes;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Mapping;
using GridApi.EntityFrameworkCore.Members;
using GridApi.EntityFrameworkCore.Querying;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace GridApi.EntityFrameworkCore.Endpoints.OpenApi;

/// <summary>Names an application's grids and their fields in its OpenAPI document. It reads the model, and needs no database.</summary>
internal static class GridNames
{
    public static OpenApiParameter ParameterFor(ApiDefinition api, IServiceProvider services)
    {
        var queries = QueriesOf(api, services);
        var names = queries?.ConvertAll(query => query.Grid.Name) ?? api.Grids.ConvertAll(grid => grid.Name);

        // A field step may hide any field, and runs only once the database has been read.
        var listed = api.Extensions.FieldSteps.Count == 0 ? queries ?? [] : [];
        var lines = listed.Select(query => $"- `{query.Grid.Name}`: {string.Join(", ", FieldsOf(query).Select(name => $"`{name}`"))}");
        return new()
        {
            Name = "grid",
            In = ParameterLocation.Path,
            Required = true,
            Description = $"A grid's name. Its description lists the fields that the caller may see.\n\n{string.Join('\n', lines)}".Trim(),
            Schema = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. names.Select(name => (JsonNode)name)] },
        };
    }

    // Whoever reads the document need not meet a field's policy, so such a field is not named.
    private static IEnumerable<string> FieldsOf(FlatQuery query) =>
    [
        .. query.Members
            .Where(member => member.IsShown && query.Grid.SettingsAlong(member.Path).TrueForAll(IsVisibleToAll))
            .Select(member => member.Name),
        .. query.Grid.Rollups.Where(rollup => IsVisibleToAll(rollup.Field)).Select(rollup => rollup.Name),
    ];

    private static bool IsVisibleToAll(FieldDefinition field) => field is { IsHidden: not true, Access.ToRead: [] };

    private static List<FlatQuery>? QueriesOf(ApiDefinition api, IServiceProvider services)
    {
        var scope = services.CreateAsyncScope();
        try
        {
            var context = (DbContext)scope.ServiceProvider.GetRequiredService(api.ContextType);
            return new ModelGraph(api, context, services.GetRequiredService<AppJson>()).Grids;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The context may need a request, such as one that names a tenant.
            return null;
        }
        finally
        {
            scope.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
