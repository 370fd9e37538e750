using GridApi.Core.Errors;

namespace GridApi;

/// <summary>A grid has rejected a request, or failed to answer it. It holds the problem details that a route would send.</summary>
/// <remarks>An endpoint that takes a <c>GridRequest</c> replies with those details, unless it catches this itself.</remarks>
public sealed class GridRequestException : Exception
{
    internal GridRequestException(RequestException problem) : base(problem.Message, problem.InnerException) => Problem = problem;

    /// <summary>The HTTP status, such as 400 or 409.</summary>
    public int Status => Problem.Code.Status;

    /// <summary>The stable code, such as <c>limit_exceeded</c>.</summary>
    public string Code => Problem.Code.Name;

    /// <summary>The messages by their path in the request, such as <c>filter.and[1].op</c>, or in an edit by their field.</summary>
    public ILookup<string, string> Errors => Problem.Errors.ToLookup(error => error.Path, error => error.Message);

    internal RequestException Problem { get; }
}
