"""The hierarchical models xⱼ = μ + λⱼ + eⱼ, by quadrature."""
