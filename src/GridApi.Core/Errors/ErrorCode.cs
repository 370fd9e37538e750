namespace GridApi.Core.Errors;

/// <summary>A stable error code with its HTTP status.</summary>
internal sealed record ErrorCode(int Status, string Name)
{
    public static readonly ErrorCode InvalidRequest = new(400, "invalid_request");
    public static readonly ErrorCode LimitExceeded = new(400, "limit_exceeded");
    public static readonly ErrorCode Unauthenticated = new(401, "unauthenticated");
    public static readonly ErrorCode Forbidden = new(403, "forbidden");
    public static readonly ErrorCode NotFound = new(404, "not_found");
    public static readonly ErrorCode MethodNotAllowed = new(405, "method_not_allowed");
    public static readonly ErrorCode Conflict = new(409, "conflict");
    public static readonly ErrorCode PreconditionFailed = new(412, "precondition_failed");
    public static readonly ErrorCode BodyTooLarge = new(413, "limit_exceeded");
    public static readonly ErrorCode UnsupportedMediaType = new(415, "unsupported_media_type");
    public static readonly ErrorCode InvalidRow = new(422, "invalid_row");
    public static readonly ErrorCode TooManyRequests = new(429, "too_many_requests");
    public static readonly ErrorCode InternalError = new(500, "internal_error");
    public static readonly ErrorCode DatabaseUnavailable = new(503, "database_unavailable");
    public static readonly ErrorCode AuthorityUnavailable = new(503, "authority_unavailable");
    public static readonly ErrorCode Timeout = new(504, "timeout");
}
