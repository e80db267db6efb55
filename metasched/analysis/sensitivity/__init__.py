"""How the best plan changes as the budget or the deadline is swept (Shafiee et al. 2021, section 7)."""
