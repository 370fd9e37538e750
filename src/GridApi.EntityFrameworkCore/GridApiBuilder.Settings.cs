using System.Text.Json;
using GridApi.Core.Input;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore.Building;
using Microsoft.AspNetCore.Http;

namespace GridApi.EntityFrameworkCore;

public sealed partial class GridApiBuilder<TContext>
{
    /// <summary>Changes a limit for all grids.</summary>
    /// <param name="limit">Which one.</param>
    /// <param name="value">Its new value.</param>
    public GridApiBuilder<TContext> Limit(GridLimit limit, double value) =>
        Limit(JsonNamingPolicy.CamelCase.ConvertName(limit.ToString()), value);

    /// <summary>Answers with a 422 and the exception's message when an edit's constructor, setter or save throws it.</summary>
    /// <typeparam name="TException">An exception whose messages callers may read, such as the domain's own base class.</typeparam>
    public GridApiBuilder<TContext> RefuseOn<TException>()
        where TException : Exception
    {
        api.RejectionTypes.Add(typeof(TException));
        return this;
    }

    /// <summary>Turns saved filters on, and stores them in another database or under another role than the context's.</summary>
    /// <param name="connection">A connection string.</param>
    /// <param name="schema">The schema for their tables.</param>
    /// <param name="tenant">Names a request's tenant. A shared filter is then shared within that tenant alone.</param>
    public GridApiBuilder<TContext> SaveFiltersIn(string connection, string schema = "gridapi", Func<HttpContext, string?>? tenant = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(connection);
        SaveFilters(schema, tenant);
        api.Store = api.Store is null ? null : api.Store with { Connection = connection };
        return this;
    }

    /// <summary>Sets how events are received.</summary>
    /// <param name="connection">A direct connection string, where the context's goes through a pooler. Null uses the context's.</param>
    /// <param name="streams">The most event streams that an instance holds open for each database. Null means 1,000.</param>
    public GridApiBuilder<TContext> Events(string? connection = null, int? streams = null) => Apply(() =>
    {
        var input = InputValue.Of(new { connection, streams }, BuilderErrors.At(nameof(Events)));
        var given = BuilderErrors.Checked(() => EventSettings.Read(input));
        api.Events = api.Events with { Connection = given.Connection, Streams = given.Streams };
    });
}
