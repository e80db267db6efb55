"""What a user sees: terminal views, figures and pages."""
