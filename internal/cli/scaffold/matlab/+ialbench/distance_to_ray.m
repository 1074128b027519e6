function distance = distance_to_ray(v, direction)
% Returns the distance from v to the multiples of a direction that are not negative.
direction = direction / norm(direction);
distance = norm(v - max(0, v' * direction) * direction);
end
