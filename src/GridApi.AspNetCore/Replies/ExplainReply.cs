using System.Collections.ObjectModel;
using System.Text.Json;
using GridApi.Core.Dialects.Text;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Postgres.Explaining;

namespace GridApi.AspNetCore.Replies;

/// <summary>Writes the reply of <c>explain</c>: a filter at each stage, from the request down to the plan.</summary>
internal static class ExplainReply
{
    public static void Write(Utf8JsonWriter json, InputValue input, Query query, Explanation? explanation)
    {
        json.WriteStartObject();
        json.WritePropertyName("sent");
        (input.IsMissing ? InputValue.Of<string?>(null, input.Path) : input).Json.WriteTo(json);
        json.WriteString("dialect", query.Dialect);
        json.WritePropertyName("filter");
        CanonicalWriter.Write(query.Filter, json);
        json.WriteString("text", TextPrinter.Print(query.Filter));
        var dropped = query.Dropped.Select(condition => (condition.Path.ToString(), condition.Path.Locate(condition.Reason)));
        WritePairs(json, "dropped", "path", "reason", dropped);
        if (explanation is var (strategy, statement, plan, advice))
        {
            json.WriteString("strategy", strategy);
            json.WriteStartObject("reused");
            foreach (var (name, freshness) in explanation.Reused ?? ReadOnlyDictionary<string, string>.Empty)
            {
                json.WriteString(name, freshness);
            }

            json.WriteEndObject();
            json.WriteString("sql", statement.Sql);
            WritePairs(json, "parameters", "type", "value", statement.Parameters.Select(parameter => (parameter.Type, parameter.Text)));
            json.WritePropertyName("plan");
            plan.Root.WriteTo(json);
            WritePairs(json, "advice", "sql", "reason", advice.Select(index => (index.Sql, index.Reason)));
            json.WriteString("trackAdvice", explanation.TrackAdvice);
        }

        json.WriteEndObject();
    }

    private static void WritePairs(
        Utf8JsonWriter json, string name, string firstName, string secondName, IEnumerable<(string, string)> pairs)
    {
        json.WriteStartArray(name);
        foreach (var (first, second) in pairs)
        {
            json.WriteStartObject();
            json.WriteString(firstName, first);
            json.WriteString(secondName, second);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
