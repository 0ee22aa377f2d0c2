namespace Relate.Functions.Tests.Infra;

/// <summary>The two ends of what an azd environment can ask for. Each is compiled once.</summary>
internal static class Deployments
{
    public const string Deployer = "11111111-1111-1111-1111-111111111111";
    public const string EntraClient = "22222222-2222-2222-2222-222222222222";

    public static Task<Deployment> Default { get; } = Deployment.PredictAsync([]);

    public static Task<Deployment> WithEveryOption { get; } = Deployment.PredictAsync(new()
    {
        ["AZURE_PRINCIPAL_ID"] = Deployer,
        ["RELATE_CORS_ORIGINS"] = "https://a.example, https://b.example,",
        ["RELATE_ENTRA_CLIENT_ID"] = EntraClient,
        ["RELATE_SMTP_HOST"] = "smtp.example.com",
        ["RELATE_SMTP_USER_NAME"] = "relate",
        ["RELATE_SMTP_PASSWORD"] = "s3cret",
        ["RELATE_MAIL_FROM"] = "hello@example.com",
        ["RELATE_OAUTH"] = "true",
        ["RELATE_PUBLIC_URL"] = "https://crm.example.com",
        ["RELATE_ALWAYS_READY_INSTANCES"] = "2",
        ["RELATE_MAXIMUM_INSTANCES"] = "50",
    });
}
