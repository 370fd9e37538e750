using System.Linq.Expressions;
using GridApi.Client;
using GridApi.EntityFrameworkCore.Members;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.EntityFrameworkCore.Endpoints.Sources;

/// <summary>One of the application's grids as a keyed service, whose key is the grid's name.</summary>
internal class NamedGridSource<T>(IServiceProvider services, AppJson json, [ServiceKey] string name)
    : GridSource<T>(new InProcessChannel(services, name), json.OptionsFor(WholeRow))
    where T : class
{
    private static Member WholeRow => new("", "", Expression.Parameter(typeof(T)));
}
